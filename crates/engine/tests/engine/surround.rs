//! Sources and beds on the channels of a bus.

use super::*;

const RATE: f32 = 48_000.0;
const ROOT_HALF: f32 = std::f32::consts::FRAC_1_SQRT_2;

fn loudspeakers() -> impl Iterator<Item = Surround> {
    Surround::layouts().filter(|layout| !layout.is_ambisonic())
}

/// What each channel gets of a mono track.
fn gains(layout: Surround, text: &str) -> Vec<f32> {
    aligned(RATE, on_bus(layout, text), &[vec![1.0; 8]]).iter().map(|channel| channel[7]).collect()
}

#[track_caller]
fn assert_near(actual: &[f32], expected: &[f32], within: f32) {
    let is_near =
        actual.len() == expected.len() && actual.iter().zip(expected).all(|(a, b)| (a - b).abs() < within);
    assert!(is_near, "{actual:?} against {expected:?}");
}

/// By BS.775, for 5.1 to 7.1.4 in WAV's order.
fn folded(bus: &[Vec<f32>]) -> Audio {
    let side = |own: usize| {
        let gain = |channel: usize| match channel {
            0 | 1 => f32::from(channel == own),
            2 => ROOT_HALF,
            3 => 0.0,
            _ => ROOT_HALF * f32::from(channel % 2 == own),
        };
        mix(bus, &Vec::from_iter((0..bus.len()).map(gain)))
    };
    vec![side(0), side(1)]
}

#[test]
fn between_neighbours_the_law_is_sine_and_cosine_and_the_lfe_gets_nothing() {
    let (sin, cos) = 22.5f32.to_radians().sin_cos();
    assert_near(&gains(Surround::FiveOne, "position=50"), &[0.0, cos, 0.0, 0.0, 0.0, sin], 1e-6);
    assert_near(&gains(Surround::FiveZero, "position=-180"), &[0.0, 0.0, 0.0, ROOT_HALF, ROOT_HALF], 1e-6);
    assert_near(&gains(Surround::SevenOne, "position=-75"), &[sin, 0.0, 0.0, 0.0, 0.0, 0.0, cos, 0.0], 1e-6);
    let mut rng = fastrand::Rng::with_seed(1);
    for layout in loudspeakers().flat_map(|layout| [layout; 20]) {
        let text = format!(
            "position={} centre={} height={}",
            rng.i16(-180..=180),
            rng.u8(..=100),
            2.0 * rng.f32() - 1.0
        );
        let gains = gains(layout, &text);
        assert!(
            (energy(&gains) - 1.0).abs() < 1e-5 && layout.lfe().is_none_or(|lfe| gains[lfe] == 0.0),
            "{text}"
        );
    }
}

#[test]
fn centre_shares_the_middle_and_wrap_carries_the_outer_sources_round() {
    for (centre, [side, middle]) in [(100, [0.0, 1.0]), (50, [0.5, ROOT_HALF]), (0, [ROOT_HALF, 0.0])] {
        assert_near(&gains(Surround::FiveOne, &format!("centre={centre}"))[..3], &[side, side, middle], 1e-6);
    }
    for (text, channel) in [
        ("source=ll", 0),
        ("source=ll wrap=300", 6),
        ("source=rr wrap=300 width=45", 5),
        ("source=r wrap=200", 1),
    ] {
        assert!((gains(Surround::SevenOne, text)[channel] - 1.0).abs() < 1e-6, "{text}");
    }
}

#[test]
fn height_follows_paper_001_between_the_layers_and_ends_on_each() {
    let layers = |height: f32| {
        let gains = gains(Surround::FiveOneFour, &format!("position=30 height={height}"));
        [gains[1], gains[7]]
    };
    assert_eq!([layers(-0.5), layers(0.0), layers(1.0)], [[1.0, 0.0], [1.0, 0.0], [0.0, 1.0]]);
    for height in [0.125, 0.5, 0.875] {
        let [lower, upper] = layers(height);
        let metres = 0.1065 * 20.0 * (upper / lower).log10() - 0.1437;
        assert!((metres - 1.32 * (2.0 * height - 1.0)).abs() < 1e-3, "{metres}");
    }
}

/// SN3D by its definition, with Legendre's recurrence. The azimuth is to the left.
fn closed_form(channel: usize, azimuth: f64, elevation: f64) -> f64 {
    let n = channel.isqrt() as i32;
    let m = channel as i32 - n * n - n;
    let (degree, product) = (m.abs(), |from: i32, to: i32| (from..=to).map(f64::from).product::<f64>());
    let mut legendre =
        [0.0, (1..2 * degree).step_by(2).map(f64::from).product::<f64>() * elevation.cos().powi(degree)];
    for order in degree + 1..=n {
        let next = f64::from(2 * order - 1) * elevation.sin() * legendre[1]
            - f64::from(order + degree - 1) * legendre[0];
        legendre = [legendre[1], next / f64::from(order - degree)];
    }
    let weight = (if m == 0 { 1.0 } else { 2.0 } / product(n - degree + 1, n + degree)).sqrt();
    weight
        * legendre[1]
        * if m < 0 { (f64::from(degree) * azimuth).sin() } else { (f64::from(m) * azimuth).cos() }
}

fn plane_wave(channels: usize, right: f32, up: f32) -> Vec<f32> {
    let gain =
        |channel| closed_form(channel, f64::from(-right).to_radians(), f64::from(up).to_radians()) as f32;
    (0..channels).map(gain).collect()
}

#[test]
fn ambisonic_gains_are_the_closed_form() {
    for layout in Surround::layouts().filter(|layout| layout.is_ambisonic()) {
        for (position, height) in
            (-180..=180).step_by(15).zip([-1.0, -0.3, 0.0, 0.5, 1.0].into_iter().cycle())
        {
            let expected = plane_wave(layout.channels(), position as f32, 30.0 * height);
            assert_near(&gains(layout, &format!("position={position} height={height}")), &expected, 1e-6);
        }
    }
}

#[test]
fn an_image_circles_through_180_degrees_with_no_click_and_no_step_of_level() {
    for layout in Surround::layouts() {
        // Twice round in a second, as a host's automation gives it.
        let settings = on_bus(layout, "height=0.3 centre=70");
        let circling =
            |frame: usize| Settings { position: (frame % 24_000) as f32 * 0.015 - 180.0, ..settings };
        let play = |input| {
            run_with(
                &mut Engine::with_head(RATE, settings.output_layout(), None),
                &vec![input],
                &[256],
                circling,
            )
        };
        let steady = play(vec![1.0; 48_000]);
        let level = |frame: usize| match layout.is_ambisonic() {
            true => db(energy(&[steady[0][frame]])),
            false => db(energy(&Vec::from_iter(steady.iter().map(|channel| channel[frame])))),
        };
        let (step, click) = (span((0..48_000).map(level)), click_db(&play(tone(200.0, RATE, 48_000)), RATE));
        println!("{layout:?}: {step:.5} dB, {click:.1} dBFS");
        assert!(step < 0.001 && click < -115.0);
    }
}

#[test]
fn a_separated_song_folds_down_to_itself() {
    let (song, bands) = (song(RATE, 8.0), centres(25.0, 16_000.0));
    for (layout, text) in
        [(Surround::FiveOne, ""), (Surround::SevenOneFour, ""), (Surround::FiveOne, "centre=40")]
    {
        let bus = aligned(RATE, on_bus(layout, &format!("mode=sources {text}")), &song);
        let change = |(down, song): (Vec<f32>, &Vec<f32>)| {
            let [down, song] = [down, song.clone()].map(|channel| third_octaves(&[channel], RATE, &bands));
            largest(down.iter().zip(song).map(|(a, b)| (a - b).abs()))
        };
        let (worst, centre) = (
            largest(folded(&bus).into_iter().zip(&song).map(change)),
            energy(&bus[2]) / energy(&bus.concat()),
        );
        println!("{layout:?} {text}: {worst:.3} dB, {centre:.2} in the centre");
        assert!(worst < if text.is_empty() { 0.01 } else { 1.5 } && centre > 0.2);
    }
}

#[test]
fn a_bed_passes_bit_for_bit_at_30_in_any_order_and_mode() {
    for layout in Surround::layouts() {
        let bed = pink_noises(layout.channels(), 3000, RATE);
        for text in [
            "",
            "bus_order=film front=20 wrap=300 centre=0 height=1",
            "mode=sources match=on tone=on bus_order=smpte",
        ] {
            assert!(aligned(RATE, on_bus(layout, text), &bed) == bed, "{layout:?} {text}");
        }
    }
}

#[test]
fn the_pot_scales_the_side_of_each_pair_by_its_amount_and_leaves_the_rest() {
    let bed = pink_noises(12, 6000, RATE);
    let side = |width: f64| 20.0 * ((width * 0.75).to_radians().sin() / 22.5f64.to_radians().sin()).log10();
    for width in [1.0, 60.0] {
        let output =
            aligned(RATE, on_bus(Surround::SevenOneFour, &format!("width={width} surround=50 top=0")), &bed);
        assert!(output[2..4] == bed[2..4] && output[8..] == bed[8..]);
        for (left, width) in [(0, width), (4, 15.0 + width / 2.0), (6, 15.0 + width / 2.0)] {
            let change = side_over_mid_db(&output[left..left + 2]) - side_over_mid_db(&bed[left..left + 2]);
            assert!((change - side(width)).abs() < 0.001, "{change}");
        }
        assert!(mono_sum_error_db(&folded(&output), &folded(&bed)) < -130.0);
    }
}

#[test]
fn film_order_is_the_same_sound_on_other_channels() {
    let bed = pink_noises(8, 3000, RATE);
    let as_film = |bus: &Audio| [0, 2, 1, 6, 7, 4, 5, 3].map(|channel| bus[channel].clone()).to_vec();
    let play = |text: &str, input: &[Vec<f32>]| {
        aligned(RATE, on_bus(Surround::SevenOne, &format!("width=50 surround=30 {text}")), input)
    };
    assert!(play("bus_order=film", &as_film(&bed)) == as_film(&play("", &bed)));
    assert!(play("bus_order=film wrap=250", &bed[..2]) == as_film(&play("wrap=250", &bed[..2])));
}

#[test]
fn a_scene_is_turned_exactly_and_narrowed_or_widened_about_the_front() {
    let play = |layout: Surround, text: &str, right, up| {
        let scene =
            Vec::from_iter(plane_wave(layout.channels(), right, up).into_iter().map(|gain| vec![gain; 8]));
        Vec::from_iter(aligned(RATE, on_bus(layout, text), &scene).iter().map(|channel| channel[7]))
    };
    assert_near(&play(Surround::Ambix3, "position=100", -30.0, 20.0), &plane_wave(16, 70.0, 20.0), 3e-5);
    for (layout, expected) in [(Surround::Ambix1, [4.0, 23.0, 43.0]), (Surround::Ambix3, [4.0, 16.0, 58.0])] {
        let heard = [1, 15, 60].map(|width| {
            let [ahead, aside] = [0.0, 30.0].map(|right| play(layout, &format!("width={width}"), right, 0.0));
            assert!(aside[0] == 1.0 && ahead[1] == 0.0 && ahead[3] > 0.0, "W and the front stay");
            (-aside[1]).atan2(aside[3]).to_degrees()
        });
        println!("{layout:?}: {heard:?}");
        assert_near(&heard, &expected, 0.5);
    }
}

#[test]
fn a_fold_down_is_that_of_bs_775() {
    let (bed, settings) = (pink_noises(12, 3000, RATE), on_bus(Surround::SevenOneFour, ""));
    let down = folded(&bed);
    assert!(
        peak_error_db(&aligned(RATE, Settings { output: Output::Stereo, ..settings }, &bed), &down) < -120.0
    );
    let (mono, mut expected) =
        (mix(&down, &[ROOT_HALF; 2]), [(); 2].map(|()| vec![vec![0.0; bed[0].len()]; 12]));
    expected[0][..2].clone_from_slice(&down);
    expected[1][2] = mono;
    for (fold_down, expected) in [FoldDown::Stereo, FoldDown::Mono].into_iter().zip(expected) {
        let mut engine = Engine::with_head(RATE, settings.output_layout(), None);
        engine.present(Presentation { fold_down: Some(fold_down), ..Presentation::default() });
        assert!(peak_error_db(&run_with(&mut engine, &bed, &[BLOCK], |_| settings), &expected) < -120.0);
    }
}

#[test]
fn no_change_of_layout_content_order_or_output_clicks_or_allocates() {
    let (mut rng, frames) = (fastrand::Rng::with_seed(1), 4 * 48_000);
    let bank = FilterBank::only(
        &HrirSet::built_in(),
        RATE,
        &on_bus(Surround::SevenOneFour, "output=headphones yaw=1"),
    );
    let (mut engine, tone) = (Engine::new(bank, Layout::unnamed_bus(16)), tone(100.0, RATE, frames));
    let (mut input, mut block, mut output) = (Block::default(), Block::default(), vec![Vec::new(); 16]);
    let mut settings = on_bus(Surround::SevenOneFour, "");
    for start in (0..frames).step_by(BLOCK) {
        if rng.u8(..6) == 0 {
            use Setting as S;
            let setting = rng
                .choice([
                    S::Layout,
                    S::Content,
                    S::BusOrder,
                    S::Output,
                    S::Width,
                    S::Position,
                    S::Wrap,
                    S::Tone,
                ])
                .unwrap();
            let (min, max) = setting.bounds();
            settings.set(setting, min + rng.f32() * (max - min));
            settings.layout = if rng.u8(..4) == 0 { Surround::SevenOneFour } else { settings.layout };
        }
        input.load([&tone[start..]; 16]);
        input.channels.iter_mut().flatten().for_each(|sample| *sample *= 0.25);
        allocator::without_allocating(|| {
            engine.process(&settings, Feed::Bus(Layout::unnamed_bus(16)), &mut input, &mut block)
        });
        output.iter_mut().zip(&block.channels).for_each(|(all, new)| all.extend(new));
    }
    assert!(click_db(&output, RATE) < -85.0, "{}", click_db(&output, RATE));
}

#[test]
fn ten_channels_become_a_bed_without_a_click_in_a_mode_with_latency() {
    let input = vec![tone(300.0, RATE, 36_000); 10];
    let all =
        ["sources", "bed"].map(|content| settings(&format!("layout=5.1.4 mode=linear content={content}")));
    let output = run_with(&mut engine(RATE, 10), &input, &[BLOCK], |at| all[usize::from(at >= 16_384)]);
    let click = click_db(&output.iter().map(|channel| channel[8000..].to_vec()).collect::<Vec<_>>(), RATE);
    assert!(click < -80.0 && energy(&output[9]) > 1.0, "{click}");
}
