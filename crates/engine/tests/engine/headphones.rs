use super::*;

#[test]
fn without_eq_it_is_direct_convolution_with_the_stored_responses() {
    // Straight from the file, where azimuth is positive to the left.
    let file = hdf5_pure::File::from_bytes(std::fs::read(KEMAR_PATH).unwrap()).unwrap();
    let [data, places] =
        ["Data.IR", "SourcePosition"].map(|name| file.dataset(name).unwrap().read_f64().unwrap());
    let rows = [60.0, 30.0, 0.0, 330.0, 300.0]
        .map(|azimuth| places.chunks(3).position(|place| place[..2] == [azimuth, 0.0]).unwrap());
    let input = pink_noises(5, 4096, 44_100.0);
    let feeds = run(44_100.0, settings("width=47"), &input);
    let ears = run(44_100.0, settings("width=47 output=headphones eq=off"), &input);
    let direct = |ear: usize, frame: usize| {
        let paths = rows.iter().zip(&feeds).flat_map(|(row, feed)| {
            data[(2 * row + ear) * 512..][..512].iter().zip(feed[..=frame].iter().rev())
        });
        paths.map(|(tap, &sample)| tap * f64::from(sample)).sum::<f64>() as f32
    };
    let expected: Vec<_> = (0..2 * 4096).map(|index| direct(index / 4096, index % 4096)).collect();
    let error = shape_error_db(&ears.concat(), &expected);
    println!("{error:.1} dB");
    assert!(error < -130.0, "{error:.1} dB");
}

#[test]
fn block_length_changes_nothing_even_while_the_pot_moves() {
    let input = pink_noises(5, 8192, 48_000.0);
    let moving = |frame| Settings {
        width: if frame < 37 * 105 { 10.0 } else { 50.0 },
        ..settings("output=headphones")
    };
    let [ones, others @ ..] = [&[1][..], &[37], &[105], &[3, 31, 1]]
        .map(|blocks| run_with(&mut engine(48_000.0, 2), &input, blocks, moving));
    others.iter().for_each(|other| assert!(error_db(&other.concat(), &ones.concat()) < -120.0));
}

#[test]
fn headphones_are_as_loud_as_speakers_and_on_time_at_every_rate() {
    for rate in [22_050.0, 32_000.0, 44_100.0, 48_000.0, 88_200.0, 96_000.0, 176_400.0, 192_000.0] {
        let fourier = Fourier::covering(rate as usize);
        let mut rng = fastrand::Rng::with_seed(5);
        let mut full_band = || {
            let bin = |hz: f32| {
                widthpot_engine::internal::dsp::spectrum::Complex32::from_polar(
                    9.0 * hz.max(20.0).powf(-0.5),
                    rng.f32() * std::f32::consts::TAU,
                )
            };
            fourier.inverse(fourier.frequencies(rate).map(bin))
        };
        for input in [pink_noises(5, rate as usize, rate), (0..5).map(|_| full_band()).collect()] {
            let [speakers, ears] =
                ["", "output=headphones"].map(|text| loudness(&run(rate, settings(text), &input), rate));
            println!("{rate} Hz: {:.2} LU", ears - speakers);
            assert!((ears - speakers).abs() < 0.3, "{rate} Hz: {:.2} LU", ears - speakers);
        }
        let response = &run(rate, settings("output=headphones"), &impulse(2, 5, 4096))[0];
        let early = (0.0015 * rate) as usize;
        assert!(
            energy(&response[..early]) > 0.7 * energy(response),
            "{rate} Hz: only the stored travel time"
        );
    }
}

#[test]
fn eq_takes_out_the_shared_colour() {
    let centres = centres(50.0, 16_000.0);
    let spread = |text: &str| {
        let responses: Audio =
            (0..5).flat_map(|source| run(48_000.0, settings(text), &impulse(source, 5, 2048))).collect();
        let levels = third_octaves(&responses, 48_000.0, &centres);
        println!("{text}: {levels:.1?}");
        span(levels)
    };
    assert!(spread("output=headphones width=60 eq=off") > 30.0);
    assert!(spread("output=headphones width=60") < 10.0);
}

#[test]
fn instances_share_their_filters() {
    let set = HrirSet::built_in();
    let bank = FilterBank::shared(&set, Default::default(), 48_000.0);
    assert!(Arc::ptr_eq(&bank, &FilterBank::shared(&Arc::new((*set).clone()), Default::default(), 48_000.0)));
    assert!(!Arc::ptr_eq(&bank, &FilterBank::shared(&set, Default::default(), 44_100.0)));
}

#[test]
fn every_mode_sounds_at_the_lowest_and_oddest_rates() {
    for rate in [1000.0, 1234.5678, 1999.0, 4000.0, 12_345.678] {
        let (input, mut engine) = (pink_noises(5, 4096, 48_000.0), engine(rate, 10));
        for mode in [
            "rows=two follow=align x=0.5",
            "output=stereo source=spread follow=anchor x=-0.3",
            "output=headphones room=dry eq=off",
            "output=headphones room=studio rows=two yaw=20",
            "output=direct room=live source=spread",
        ] {
            engine.reset();
            let output = run_with(&mut engine, &input, &[100], |_| settings(&format!("{mode} match=on")));
            let level = db(energy(&output.concat()) / energy(&input.concat()));
            assert!((-20.0..15.0).contains(&level), "{level} dB at {rate} Hz with {mode}");
        }
    }
}
