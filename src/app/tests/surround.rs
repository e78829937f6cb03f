//! Widthpot Surround's session and audio thread.

use super::*;
use crate::engine::dsp::solo::Solo;
use crate::engine::{Choice, FoldDown, Output, Setting, Surround};
use crate::training::{Drill, LESSONS};
use widthpot_testkit::{energy, peak, peak_error_db, pink_noises};

const BUS: Layout = Layout::of_surround(Surround::SevenOneFour);

/// The channels that have sound in their second half.
fn sounding(audio: &Audio) -> Vec<usize> {
    (0..audio.len()).filter(|&channel| peak(&audio[channel][audio[0].len() / 2..]) > 1e-5).collect()
}

#[test]
fn a_bus_with_no_name_passes_until_a_layout_is_chosen_and_its_spare_channels_always_do() {
    let (mut rig, bed) =
        (Rig::on_bus("width=50 output=speakers", Layout::unnamed_bus(16)), pink_noises(16, 9600, RATE));
    assert!(rig.play(&bed) == bed && rig.session.project.lacks_layout());
    rig.session.project.params.set(Setting::Layout, Surround::FiveOne.index() as f32);
    let output = rig.play(&bed);
    assert_eq!(Vec::from_iter((0..16).filter(|&channel| output[channel] != bed[channel])), [0, 1, 4, 5]);
}

#[test]
fn the_filters_of_another_layout_follow_and_its_fold_down_plays_meanwhile() {
    let mut rig = Rig::on_bus("output=headphones", Layout::unnamed_bus(8));
    let mut bed = silence(8, 16_384);
    bed[6] = pink_noises(1, 16_384, RATE).remove(0);
    rig.play(&bed);
    rig.session.project.params.set(Setting::Layout, Surround::SevenOne.index() as f32);
    let mut heard = vec![sounding(&rig.play(&bed))];
    while heard.len() < 6000 && heard.last() != Some(&vec![0, 1]) {
        std::thread::sleep(std::time::Duration::from_millis(20));
        heard.push(sounding(&rig.play(&bed)));
    }
    assert!(heard.pop() == Some(vec![0, 1]) && heard.iter().all(|ears| ears == &[0]), "{heard:?}");
}

#[test]
fn a_fold_down_is_in_no_bounce() {
    let (mut rig, bed) = (Rig::on_bus("", BUS), pink_noises(12, 12_000, RATE));
    for (fold_down, channels) in [(FoldDown::Stereo, &[0, 1][..]), (FoldDown::Mono, &[2])] {
        rig.send_all([Command::ToggleSolo(Solo::FoldDown(fold_down))]);
        assert_eq!(sounding(&rig.play(&bed)), channels);
    }
    rig.offline = true;
    assert!(rig.play(&bed) == bed);
}

#[test]
fn the_test_noise_visits_each_channel_in_the_order_of_the_bus() {
    let mut rig = Rig::on_bus("bus_order=film wrap=300 height=1", BUS);
    rig.send_all([Command::ShowPage(Page::Outputs), Command::StartCheck(None)]);
    for channel in [0, 2, 1, 7, 5, 6, 3, 4, 8, 9, 10, 11, 0] {
        assert_eq!(sounding(&rig.play(&silence(12, 9600))), [channel]);
        rig.session.update(1.6);
    }
}

#[test]
fn every_drill_plays_on_the_layout_in_front_and_logs_it() {
    for (output, layout) in [(Output::Speakers, "7.1.4"), (Output::Stereo, "")] {
        let (mut rig, bed) =
            (Rig::on_bus("wrap=300 position=180 height=1", BUS), pink_noises(12, 9600, RATE));
        rig.send_all([Command::Show(View::Train), Command::SetTrainOutput(output)]);
        for drill in [Drill::Match, Drill::Restore, Drill::Diagnose] {
            rig.send_all([Command::LeaveRound, Command::ChooseDrill(drill), Command::StartRound]);
            let channels = sounding(&rig.play(&bed));
            assert!(
                channels.starts_with(&[0, 1]) && channels.iter().all(|own| [0, 1, 2, 6, 7].contains(own)),
                "{channels:?}"
            );
            rig.answer(1);
        }
        assert_eq!(Vec::from_iter(rig.logged().iter().map(|row| row["layout"].clone())), [layout; 3]);
        rig.send_all([Command::Show(View::Mix)]);
        rig.play(&bed);
        assert!(rig.play(&bed) == bed);
    }
}

#[test]
fn the_first_check_plays_from_the_left_and_then_the_right_loudspeaker() {
    let mut rig = Rig::on_bus("", BUS);
    rig.session.quiz.is_introduced = false;
    rig.send_all([
        Command::Show(View::Train),
        Command::ChooseProgramme(Programme::default()),
        Command::StartRound,
    ]);
    for side in 0..2 {
        rig.send_all([Command::PickExample(side)]);
        assert_eq!(sounding(&rig.play(&silence(12, 48_000))), [side]);
    }
}

#[test]
fn the_lessons_can_be_learnt_on_loudspeakers_of_a_bus() {
    let mut rig = Rig::on_bus("", Layout::of_surround(Surround::FiveOne));
    for (place, lesson) in
        LESSONS.iter().enumerate().filter(|(_, lesson)| lesson.exercise().drill.matches_width())
    {
        super::teaching::judged(&mut rig, Command::ChooseProgramme(Programme::Course(Some(place))));
        let sounds = rig.session.analysis.audibilities().unwrap();
        assert!(sounds.iter().all(|sound| sound.tells_apart(&lesson.exercise().detents())), "{}", lesson.id);
    }
}

#[test]
fn linked_stems_are_one_image_on_a_bus() {
    let stems = pink_noises(5, 4096, RATE);
    let image = "width=40 position=120 wrap=250 centre=30 height=0.5";
    let member = |text: &str| Rig::with_buses(text, Layout::MONO, BUS);
    let mut rigs =
        [&format!("source=ll {image}")[..], "source=l", "source=c", "source=r", "source=rr"].map(member);
    rigs[0].session.send(Command::CreateGroup("Strings".into()));
    let (group, mut sum) = (rigs[0].session.project.state.group.summary().unwrap(), silence(12, 4096));
    let padded = |channels: &[Vec<f32>]| [channels, &silence(12 - channels.len(), 4096)].concat();
    for (index, rig) in rigs.iter_mut().enumerate() {
        (index > 0).then(|| rig.session.send(Command::JoinGroup(group.clone())));
        for (sum, channel) in sum.iter_mut().zip(rig.play(&padded(&stems[index..=index]))) {
            sum.iter_mut().zip(channel).for_each(|(sum, sample)| *sum += sample);
        }
    }
    let whole = Rig::on_bus(&format!("source=five content=sources {image}"), BUS).play(&padded(&stems));
    assert!(peak_error_db(&sum, &whole) < -120.0 && energy(&sum[11]) > 0.0);
}

#[test]
fn no_preset_and_no_switch_to_b_changes_what_the_bus_is() {
    let mut rig = Rig::on_bus("", Layout::unnamed_bus(12));
    rig.send_all([Command::SwitchSides]);
    rig.session.project.params.set(Setting::Layout, Surround::SevenOne.index() as f32);
    rig.send_all([Command::SwitchSides]);
    let params = rig.session.project.params.clone();
    for (_, preset) in crate::files::presets::offered() {
        let Session { project, assets, .. } = &mut rig.session;
        crate::app::presets::choose(&preset, None, project, &mut assets.head, &*params);
        assert_eq!(
            project.heard().output_layout(),
            Layout::of_surround(Surround::SevenOne),
            "{}",
            preset.title
        );
    }
}

#[test]
fn the_standalone_plays_a_surround_file_whole_once_it_has_its_layout() {
    let mut rig = Rig::with_buses("bus_order=film", Layout::NONE, Layout::of_count(12));
    rig.session.project.place = Place::Standalone;
    let mut bed = silence(12, 65_536);
    (bed[3], bed[10]) = <[_; 2]>::try_from(pink_noises(2, 65_536, RATE)).unwrap().into();
    let file = rig.write_wav("mix.wav", 48_000, &bed);
    rig.send_all([Command::LoadFiles(vec![file]), Command::TogglePreview, Command::DismissError]);
    assert!(rig.session.notice().unwrap().text.contains("use the layout 7.1.4"));
    rig.session.project.params.set(Setting::Layout, Surround::SevenOneFour.index() as f32);
    rig.settle();
    assert!(rig.session.notice().is_none());
    assert_eq!(sounding(&rig.play(&silence(12, 9600))), [7, 10]);
}
