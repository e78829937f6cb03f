use super::*;
use crate::app::Programme;
use crate::files::link;

#[test]
fn a_teachers_link_opens_for_a_student_whose_file_reaches_the_gradebook() {
    let mut teacher = Window::open(Rig::new(""));
    let file = teacher.rig().home.path().join("week.toml");
    std::fs::write(&file, "title = \"Week 1\"\ncount = 2\nsteps = 3\nmaterial = \"noise\"\n").unwrap();
    teacher.rig().send_all([Command::Show(View::Train), Command::OpenExercise(file)]);
    teacher.settle();
    teacher.clicks(&["Link for a class…", "Address of the web trainer"]);
    teacher.0.event(Event::Text("https://localhost/t/".into()));
    teacher.settle();
    teacher.control("Copy the link").click();
    let copied = (0..3).find_map(|_| {
        teacher.0.step();
        teacher.0.output().platform_output.commands.iter().find_map(|command| match command {
            egui::OutputCommand::CopyText(text) => Some(text.clone()),
            _ => None,
        })
    });
    let copied = copied.unwrap();
    teacher.click("Done");
    assert!(copied.starts_with(&teacher.rig().session.project.preferences.site) && copied.contains("/t/#"));

    let mut logs = Vec::new();
    let students = ["Ada", "Bo"].map(|name| {
        let mut student = Window::open(Rig::new(""));
        student.rig().session.send(Command::SetTrainee(name.into()));
        student.clicks(&["Train", "Drills", "Drill", "Open a link…"]);
        student.enter(&copied);
        assert!(
            student.rig().session.quiz.programme == Programme::Fixed(link::read(&copied).unwrap().into())
        );
        student.rig().send_all([Command::StartRound, Command::SkipIntroduction]);
        student.wait_for("Question 1 of 2");
        student.rig().finish_forecast();
        (0..4).for_each(|_| student.press(Key::Enter));
        student.expect("Show the file to hand in");
        logs.push(student.rig().session.results_folder());
        student
    });
    let files = logs.iter().flat_map(|folder| folder.read_dir().unwrap()).map(|entry| entry.unwrap().path());
    teacher.rig().session.send(Command::AddLogs(files.collect()));
    teacher.open_section("Class: Week 1");
    teacher.expect("not an exam");
    teacher.click("Save the gradebook");
    let saved = teacher.rig().session.project.home.gradebooks().read_dir().unwrap().next().unwrap().unwrap();
    let saved = std::fs::read_to_string(saved.path()).unwrap();
    assert!(saved.contains("Week 1,Ada,yes,2,2,") && saved.contains("Week 1,Bo,yes,2,2,"), "{saved}");
    drop(students);
}
