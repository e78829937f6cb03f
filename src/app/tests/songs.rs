//! The trainee's own songs: their first loop, playlists, and exercises that are saved with them.

use super::*;
use crate::files::exercises;
use crate::training::Exercise;
use widthpot_testkit::{error_db, pink_noises};

const LOW_RATE: usize = 8000;

#[test]
fn a_song_starts_on_its_fullest_twenty_seconds() {
    let mut rig = Rig::new("");
    let noises = pink_noises(3, 90 * LOW_RATE, LOW_RATE as f32);
    // A loud mono verse with one huge hit, a wide chorus from 50 to 70 s, and then a quiet end.
    let channel = |own: usize| {
        Vec::from_iter((0..90 * LOW_RATE).map(|frame| match frame / LOW_RATE {
            10 => 8.0 * noises[own][frame],
            ..50 => 1.5 * noises[2][frame],
            50..70 => noises[own][frame],
            _ => 0.1 * noises[own][frame],
        }))
    };
    let short = vec![noises[0][..25 * LOW_RATE].to_vec()];
    for (audio, region) in [(vec![channel(0), channel(1)], Some([50.0, 70.0])), (short, None)] {
        let song = rig.write_wav("song.wav", LOW_RATE as u32, &audio);
        rig.send_all([Command::LoadFiles(vec![song])]);
        assert_eq!(rig.session.project.stored().arrangement.region, region);
    }
}

#[test]
fn a_folder_of_songs_takes_turns_round_by_round_and_passes_over_a_broken_one() {
    let mut rig = Rig::new("");
    let folder = rig.home.path().join("album");
    std::fs::create_dir(&folder).unwrap();
    for (name, frames) in [("a", 9000), ("b", 12_000), ("c", 9000), ("d", 20_000), ("e", 9000)] {
        rig.write_wav(&format!("album/{name}.wav"), 48_000, &pink_noises(2, frames, RATE));
    }
    rig.send_all([Command::Show(View::Train), Command::DropFiles(vec![folder.clone()])]);
    std::fs::write(folder.join("c.wav"), "no audio").unwrap();
    let played = [(); 6].map(|()| {
        rig.send_all([Command::StartRound]);
        rig.answer(1);
        rig.session.results.log.recent().last().unwrap()[0].material[..1].to_owned()
    });
    assert_eq!(played, ["a", "b", "b", "d", "e", "a"]);
    rig.send_all([Command::Select(Selection::named("noise"))]);
    assert!(rig.session.project.stored().playlist.songs.is_empty());
}

#[test]
fn a_saved_exercise_sounds_on_another_computer_as_it_did_here() {
    for edit in [None, Some(Edit::MuteStem(0, true))] {
        let mut teacher = Rig::new("output=headphones room=dry");
        let song = teacher.write_wav("song.wav", 48_000, &widthpot_testkit::song(RATE, 4.0));
        let options = Exercise { steps: 20, count: 10, seed: Some(4), ..Exercise::default() };
        teacher.send_all([
            Command::Show(View::Train),
            Command::LoadFiles(vec![song]),
            Command::SetOptions(options.into()),
        ]);
        teacher
            .send_all([Some(Edit::Region(Some([1.0, 3.0]))), edit].into_iter().flatten().map(Command::Edit));
        let draft =
            ExerciseDraft { title: "Week 1: a/b".into(), instructions: "Listen.".into(), pass_mark: Some(7) };
        teacher.send_all([
            Command::SaveExercise(draft),
            Command::ChooseProgramme(Programme::Drill),
            Command::StartRound,
        ]);

        let mut student = Rig::new("output=stereo");
        let handed_out = student.home.path().join("class");
        std::fs::rename(teacher.session.project.home.exercises(), &handed_out).unwrap();
        let file = handed_out.join("Week 1%3A a%2Fb.toml");
        assert_eq!(exercises::load(&file).unwrap().pass_mark, Some(7));
        student.send_all([Command::DropFiles(vec![file]), Command::StartRound]);
        let [there, here] =
            [&mut student, &mut teacher].map(|rig| rig.play(&silence(5, 48_000))[0][24_000..].to_vec());
        assert!(error_db(&there, &here) < -60.0, "{}", error_db(&there, &here));
    }
}
