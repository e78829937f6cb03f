//! Filters that are built after activation, and the short cut for sources that stand still.

use super::*;
use crate::engine::hrir::HrirSet;
use crate::engine::{FilterBank, Setting, Settings};
use widthpot_testkit::{engine, error_db, pink_noises, run_with};

/// At a rate of its own, so that it finds no filters that another test has built.
fn staged(text: &str, channels: usize, rate: f32) -> Rig {
    let mut rig = Rig::with_channels(text, channels);
    rig.session.set_visible(false);
    let (session, mut processor) = Session::new(Place::Host, settings(text), Home(rig.home.path().into()));
    processor.build_in_stages();
    processor.activate(rate, Layout::of_count(channels), Layout::of_count(channels));
    Rig { session, processor, ..rig }
}

const INSERT: &str = "widening=natural source=spread output=stereo width=45";

#[test]
fn a_stereo_insert_has_no_head_until_it_needs_one_and_plays_on_meanwhile() {
    let (mut rig, input) = (staged(INSERT, 2, 8001.0), pink_noises(2, 4096, RATE));
    let stereo = rig.play(&input);
    assert!(!rig.session.project.state.filters.lock().has_sent());
    rig.processor.reset();
    rig.session.project.params.set(Setting::Output, 2.0);
    let start: Audio = input.iter().map(|channel| channel[..441].into()).collect();
    assert_eq!(rig.play(&start)[0], stereo[0][..441]);
    let is_at_ears = |_| {
        std::thread::sleep(std::time::Duration::from_millis(5));
        rig.processor.reset();
        error_db(&rig.play(&start)[0], &stereo[0][..441]) > -10.0
    };
    assert!((0..12_000).any(is_at_ears));
}

#[test]
fn a_bounce_never_depends_on_filters_that_come_later() {
    let cases = [
        (INSERT, 2, Setting::Output, 2.0),
        ("output=headphones room=dry", 5, Setting::Room, 2.0),
        ("output=headphones", 5, Setting::Yaw, 50.0),
    ];
    for ((text, channels, setting, value), rate) in cases.into_iter().zip([8002.0, 8003.0, 8004.0]) {
        let bounce = |mut rig: Rig| {
            let mut audio = pink_noises(channels, 8192, RATE);
            for start in [0, 4096] {
                let mut block =
                    Vec::from_iter(audio.iter_mut().map(|channel| &mut channel[start..start + 4096]));
                rig.processor.process(&mut block, Transport { offline: true, ..Transport::default() });
                rig.session.project.params.set(setting, value);
            }
            audio.concat()
        };
        let (late, mut whole) = (bounce(staged(text, channels, rate)), Rig::with_channels(text, channels));
        whole.processor.activate(rate, Layout::of_count(channels), Layout::of_count(channels));
        let error = error_db(&late, &bounce(whole));
        assert!(error < -110.0, "{text}: {error} dB");
    }
}

#[test]
fn the_whole_bank_takes_over_unheard() {
    let (text, input) = ("output=headphones room=dry yaw=20", pink_noises(5, 4096, RATE));
    let (mut late, mut whole) = (staged(text, 5, 8005.0), Rig::new(text));
    let first =
        std::sync::Arc::downgrade(&FilterBank::shared_for(&HrirSet::built_in(), 8005.0, &settings(text)));
    assert!(!first.upgrade().expect("the instance plays through it").is_whole());
    whole.processor.activate(8005.0, Layout::ROW, Layout::ROW);
    late.session.project.status.expects_head.store(true, std::sync::atomic::Ordering::Relaxed);
    let expect_the_same = |late: &mut Rig, whole: &mut Rig| {
        assert!(error_db(&late.play(&input).concat(), &whole.play(&input).concat()) < -100.0);
    };
    let has_been_freed = |_| {
        expect_the_same(&mut late, &mut whole);
        std::thread::sleep(std::time::Duration::from_millis(5));
        first.strong_count() == 0
    };
    assert!((0..12_000).any(has_been_freed), "the first bank is still in use");
    // The first bank had no other room.
    [&late, &whole].iter().for_each(|rig| rig.session.project.params.set(Setting::Room, 3.0));
    expect_the_same(&mut late, &mut whole);
}

#[test]
fn all_filters_are_built_ahead_only_for_an_old_project_or_once_a_change_was_played() {
    let (text, rate) = ("output=headphones room=dry", 8006.0);
    let gets_all = |rig: &mut Rig, tries: usize| {
        let bank = FilterBank::shared_for(&HrirSet::built_in(), rate, &settings(text));
        let (is_whole, first) = (bank.is_whole(), std::sync::Arc::downgrade(&bank));
        drop(bank);
        is_whole
            || (0..tries).any(|_| {
                rig.play(&silence(5, 4410));
                std::thread::sleep(std::time::Duration::from_millis(5));
                first.strong_count() == 0
            })
    };
    let mut first = staged(text, 5, rate);
    let play_at = |rig: &mut Rig, room: f32| {
        rig.session.project.params.set(Setting::Room, room);
        let mut audio = silence(5, 64);
        let mut block = Vec::from_iter(audio.iter_mut().map(Vec::as_mut_slice));
        rig.processor.process(&mut block, Transport { position: Some(0), ..Transport::default() });
        rig.saved_fields()
    };
    let [unchanged, automated] = [1.0, 2.0].map(|room| play_at(&mut first, room));
    drop(first);
    for (fields, is_ahead) in
        [(unchanged, false), (automated, true), (state(serde_json::json!({"version": 3})), true)]
    {
        let mut rig = staged(text, 5, rate);
        rig.session.recall(&fields);
        assert_eq!(gets_all(&mut rig, if is_ahead { 12_000 } else { 300 }), is_ahead, "{fields:?}");
    }
}

#[test]
fn sources_that_stand_still_sound_as_they_do_the_long_way() {
    for (text, channels) in [
        ("width=47 gain=-3", 5),
        ("order=l-r-c-ll-rr x=0.4 follow=align", 6),
        ("output=headphones room=dry order=l-r-c-ll-rr", 6),
    ] {
        let (mut rig, mut input) = (Rig::with_channels(text, channels), pink_noises(channels, 1 << 17, RATE));
        rig.session.set_visible(false);
        input.iter_mut().for_each(|channel| channel[700..702].copy_from_slice(&[f32::NAN, f32::INFINITY]));
        let part = |span: std::ops::Range<usize>| {
            Vec::from_iter(input.iter().map(|channel| channel[span.clone()].to_vec()))
        };
        let mut heard = rig.play(&part(0..44_100));
        rig.session.project.params.set(Setting::Width, 12.0);
        heard.iter_mut().zip(rig.play(&part(44_100..1 << 17))).for_each(|(all, new)| all.extend(new));
        let at =
            |frame| if frame < 44_100 { settings(text) } else { Settings { width: 12.0, ..settings(text) } };
        let error =
            error_db(&heard.concat(), &run_with(&mut engine(RATE, channels), &input, &[100], at).concat());
        assert!(error < -120.0, "{text}: {error} dB");
    }
}
