//! The start page: the course, a drill or a teacher's exercise, and the one button that begins it.

use super::widths;
use crate::protocol::{Button, Colour, Command, Field, Picture, Screen, Stage};
use crate::session::Session;
use crate::training::{Drill, DrillOption, Exercise, LESSONS, Programme, SetUp, Side, lesson_of, practice};

pub fn screen(session: &Session) -> Screen {
    let (quiz, standing) = (&session.quiz, session.store.standing.as_ref());
    let plan = quiz.plan(quiz.chosen(&session.drill, standing), session.teachable(), false);
    let Some(first) = plan.first() else { return Screen::default() };
    let is_course = matches!(quiz.programme, Programme::Course(_));
    let picture = match first.drill.has_height() {
        true => Picture::Heights { own: Some(0.4), reference: None },
        false => widths(Some(42.0), None),
    };
    let mut screen = Screen {
        id: "start".into(),
        title: first.name().into(),
        stage: Some(Stage::hint(first.drill.about().answer.invitation(), picture)),
        ..Screen::default()
    };
    let to_drills = Command::ChooseProgramme { name: session.drill.drill.name().into() };
    screen.switches = vec![
        Button::new("Course", Command::ChooseLesson { place: None }).toggle(is_course, Colour::Plain),
        Button::new("Drills", to_drills).toggle(!is_course && !first.shuffle, Colour::Plain),
    ];
    match &quiz.programme {
        Programme::Drill => drill(session, &mut screen),
        _ if first.title == practice::TITLE => {
            screen.text.push(
                "About five minutes, on what you find hardest and on skills that are due again.".into(),
            );
            screen.figures = plan
                .iter()
                .map(|part| (part.subject().into(), format!("{} questions", part.count)))
                .collect();
        }
        _ => exercise(session, first, &mut screen),
    }
    if is_course {
        screen.kicker = lesson_of(first)
            .map_or(String::new(), |place| format!("Lesson {} of {}", place + 1, LESSONS.len()));
        screen.lessons = lessons(session, lesson_of(first));
    } else if !first.shuffle {
        screen.fields.insert(0, programmes(first.name()));
    }
    let mut label = if is_course && lesson_of(first).is_some() { "Start lesson" } else { "Start" };
    if let Some(round) = quiz.unfinished(&session.drill, standing) {
        (label, screen.kicker, screen.title) =
            ("Go on", "Unfinished".into(), round.bookmark.exercise.name().into());
        screen.text =
            vec![format!("You have answered {} of {} questions.", round.records.len(), round.count)];
        screen.others.push(
            Button::new("Give it up", Command::DiscardUnfinished).tip("Its answers stay in your results"),
        );
    }
    let lacks_name = screen.asks_name && session.store.preferences.trainee.is_empty();
    let obstacle = obstacle(session, first).or(lacks_name.then_some("Type your name to start."));
    screen.warning = obstacle.map(String::from).or_else(|| other_set_up(session, first));
    screen.main = Some(Button::new(label, Command::Start).enabled(obstacle.is_none()));
    screen.announcement = screen.warning.clone().unwrap_or_default();
    screen
}

fn obstacle(session: &Session, exercise: &Exercise) -> Option<&'static str> {
    let music = session.library.get(&session.part(exercise, Side::First));
    exercise.obstacle(&session.heard(exercise), true, music.is_none_or(|music| music.has_width()))
}

fn other_set_up(session: &Session, exercise: &Exercise) -> Option<String> {
    let before = session.store.standing.as_ref()?.pre_test_of(exercise)?;
    (*before != SetUp::new(&session.heard(exercise), session.head().name(), false)).then(|| {
        format!(
            "Your pre-test was on {}. Answers on another set-up cannot be compared with it.",
            before.words()
        )
    })
}

fn lessons(session: &Session, chosen: Option<usize>) -> Vec<Button> {
    let passed = session.store.standing.as_ref().map(|standing| standing.course.passed).unwrap_or_default();
    let lesson = |(place, is_passed): (usize, bool)| {
        let tip = format!(
            "Lesson {}: {}{}",
            place + 1,
            LESSONS[place].title,
            if is_passed { ", passed" } else { "" }
        );
        let colour = if is_passed { Colour::Purple } else { Colour::Plain };
        Button::new((place + 1).to_string(), Command::ChooseLesson { place: Some(place) })
            .tip(&tip)
            .toggle(chosen == Some(place), colour)
    };
    passed.into_iter().enumerate().map(lesson).collect()
}

fn programmes(shown: &str) -> Field {
    let drills = Drill::ALL.iter().map(|drill| drill.name().into());
    let names =
        [practice::TITLE.into()].into_iter().chain(drills).chain(Exercise::tests().map(|test| test.title));
    Field::list(
        ["Drill", "What Start begins"],
        shown,
        names.map(|name: String| (name.clone(), Command::ChooseProgramme { name })),
    )
}

fn drill(session: &Session, screen: &mut Screen) {
    let exercise = &session.drill;
    screen.text.push(exercise.drill.about().task.into());
    let names_music =
        [DrillOption::Song, DrillOption::Sound].into_iter().any(|option| exercise.drill.offers(option));
    screen.offers_song = !names_music || exercise.surroundings.material.is_none();
    screen.fields.extend(screen.offers_song.then(|| session.music_field(session.music(), true)));
    screen.fields.extend(session.option_fields(exercise));
    if exercise.drill.matches_width() && session.is_prepared() && session.teachable().is_none() {
        screen.text.push("The pot hardly changes the width of this music, so choose other music.".into());
    }
}

fn exercise(session: &Session, exercise: &Exercise, screen: &mut Screen) {
    let task = exercise.drill.about().task;
    let text = if exercise.instructions.is_empty() { task } else { &exercise.instructions };
    screen.text = text.lines().filter(|line| !line.trim().is_empty()).map(String::from).collect();
    if lesson_of(exercise).is_none() && exercise.drill.asks_questions() {
        screen.figures.push((exercise.drill.name().into(), format!("{} questions", exercise.count)));
    }
    screen.figures.extend(exercise.pass_mark_in_words().map(|words| ("To pass".into(), words)));
    if exercise.shuffle {
        (screen.kicker, screen.asks_name) = ("From your teacher".into(), true);
        screen.hand_in = super::summary::hand_in(session, exercise);
        screen.text.extend(
            screen
                .hand_in
                .as_ref()
                .map(|_| "You have a round of this name. Hand that in, or play another.".into()),
        );
    }
}
