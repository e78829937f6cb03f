use super::*;
use widthpot_testkit::{click_db, error_db, loudness, peak, pink_noises, tone};

const CORRECTION: &str =
    "Preamp: -7 dB\nFilter: ON LSC Fc 105 Hz Gain 7 dB Q 0.7\nFilter: ON PK Fc 3000 Hz Gain -5 dB Q 2\n";

impl Rig {
    pub fn correction_file(&self) -> std::path::PathBuf {
        let file = self.home.path().join("Mine ParametricEQ.txt");
        std::fs::write(&file, CORRECTION).unwrap();
        file
    }

    fn corrected(text: &str) -> Self {
        let mut rig = Self::new(text);
        rig.send_all([Command::DropFiles(vec![rig.correction_file()])]);
        rig.processor.reset();
        rig
    }

    fn change_correction(&mut self, change: CorrectionChange) {
        self.send_all([Command::ChangeCorrection(change)]);
    }
}

#[test]
fn only_headphones_are_corrected_and_no_bounce_or_recording_unless_asked() {
    let input = pink_noises(5, 8192, RATE);
    for (text, applies) in [
        ("output=speakers", false),
        ("output=stereo", false),
        ("output=headphones", true),
        ("output=direct", true),
    ] {
        let (mut rig, plain) = (Rig::corrected(text), Rig::new(text).play(&input));
        let heard = rig.play(&input);
        assert_eq!(heard != plain, applies, "{text}");
        for [offline, is_recording] in [[true, false], [false, true]] {
            (rig.offline, rig.is_recording) = (offline, is_recording);
            for is_asked in [false, true] {
                rig.send_all([Command::Edit(Edit::CorrectBounce(is_asked))]);
                rig.processor.reset();
                assert!(
                    rig.play(&input) == *if is_asked { &heard } else { &plain },
                    "{text} {offline} {is_asked}"
                );
            }
        }
        assert!(!rig.saved_fields()["widthpot"].contains("Mine"));
    }
}

#[test]
fn a_bounce_that_follows_at_once_holds_no_trace_of_it() {
    let (input, mut rigs) =
        (pink_noises(5, 8192, RATE), [Rig::corrected("output=headphones"), Rig::new("output=headphones")]);
    let [corrected, plain] = rigs.each_mut().map(|rig| {
        rig.play(&input);
        rig.offline = true;
        rig.play(&input)
    });
    assert!(corrected == plain);
}

#[test]
fn every_change_keeps_the_loudness_and_makes_no_click() {
    let (mut rig, noise) = (Rig::corrected("output=headphones"), pink_noises(5, 96_000, RATE));
    let changes =
        || [CorrectionChange::Amount(50), CorrectionChange::Switch(false), CorrectionChange::Switch(true)];
    let whole = loudness(&rig.play(&noise), RATE);
    for change in changes() {
        rig.change_correction(change);
        let step = loudness(&rig.play(&noise), RATE) - whole;
        println!("{step:+.2} LU");
        assert!(step.abs() < 0.4);
    }
    let input = vec![Vec::from_iter(tone(100.0, RATE, 48_000).iter().map(|sample| 0.3 * sample)); 5];
    rig.play(&input);
    let mut output = rig.play(&input);
    for change in changes().into_iter().chain([CorrectionChange::Remove]) {
        rig.change_correction(change);
        output.iter_mut().zip(rig.play(&input)).for_each(|(all, new)| all.extend(new));
    }
    println!("clicks: {:.0} dBFS beside a peak of {:.2}", click_db(&output, RATE), peak(&output[0]));
    assert!(click_db(&output, RATE) < -100.0 && !rig.session.project.home.headphones().exists());
}

#[test]
fn other_instances_hear_it_with_no_editor_and_a_bad_file_changes_nothing() {
    let (mut first, input) = (Rig::new("output=headphones"), pink_noises(5, 8192, RATE));
    let folder = first.session.project.home.clone();
    let other = || {
        let (session, mut processor) =
            Session::new(Place::Host, settings("output=headphones"), folder.clone());
        processor.activate(RATE, Layout::ROW, Layout::ROW);
        Rig { session, processor, ..Rig::new("") }
    };
    let mut open = other();
    first.change_correction(CorrectionChange::Load(first.correction_file()));
    let bad = first.home.path().join("bad.txt");
    std::fs::write(&bad, "Preamp: 0 dB\nInclude: more.txt").unwrap();
    first.change_correction(CorrectionChange::Load(bad));
    assert!(first.session.notice().unwrap().text.contains("bad.txt: line 2: it names another file"));
    let (expected, heard) = (Rig::corrected("output=headphones").play(&input), open.play(&input));
    drop((first.session, first.processor, open));
    let later = other().play(&input);
    assert!(error_db(&heard[0], &expected[0]) < -110.0 && error_db(&later[0], &expected[0]) < -110.0);
}

#[test]
fn the_quiz_is_corrected_on_headphones_whatever_the_mix_plays_on_and_the_log_says_so() {
    let [(corrected, named), (plain, unnamed)] = [Rig::corrected("output=stereo"), Rig::new("output=stereo")]
        .map(|mut rig| {
            rig.change_correction(CorrectionChange::Amount(80));
            rig.session.send(Command::SetTrainOutput(crate::engine::Output::Headphones));
            rig.start_quiz(Selection::BuiltIn("noise".into()));
            let level = loudness(&rig.play(&silence(5, 48_000)), RATE);
            rig.answer(1);
            (level, rig.logged()[0]["headphones"].clone())
        });
    assert!((-8.5..-6.5).contains(&(corrected - plain)), "{}", corrected - plain);
    assert_eq!([named, unnamed], ["Mine ParametricEQ (80 %)", ""]);
}
