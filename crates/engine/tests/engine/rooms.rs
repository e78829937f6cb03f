use super::*;
use widthpot_engine::internal::analysis::decay::reverberation_times;

const RATE: f32 = 48_000.0;
const ROOMS: [(&str, f32); 3] = [("dry", 0.14), ("studio", 0.3), ("live", 1.03)];

fn in_room(room: &str, width: f32) -> Settings {
    Settings { width, ..settings(&format!("output=headphones room={room}")) }
}

#[test]
fn the_time_of_a_known_decay_is_measured() {
    let decay: Vec<_> = tone(1000.0, RATE, 48_000)
        .iter()
        .zip(0..)
        .map(|(sample, frame)| sample * 10f32.powf(-3.0 * frame as f32 / 24_000.0))
        .collect();
    assert!(reverberation_times(&decay, RATE, 1000.0).iter().all(|seconds| (seconds - 0.5).abs() < 0.005));
}

#[test]
fn rooms_ring_for_their_time_and_less_in_the_highs() {
    for (room, seconds) in ROOMS {
        let tail = engine(RATE, 2).tail(&in_room(room, 60.0), Feed::Bus(Layout::ROW));
        assert!(tail as f32 > seconds * RATE);
        let mut worst = 0.0f32;
        for response in
            (0..5).flat_map(|source| run(RATE, in_room(room, 60.0), &impulse(source, 5, tail + 2000)))
        {
            let [middle, high] = [1000.0, 8000.0].map(|hz| reverberation_times(&response, RATE, hz));
            worst = worst.max(largest(middle.map(|time| (time / seconds - 1.0).abs())));
            assert!(high[1] < 0.8 * middle[1], "{room}: {high:?} against {middle:?}");
            assert!(energy(&response[tail + 1..]) < 1e-10);
        }
        println!("{room}: within {:.1}%", 100.0 * worst);
        assert!(worst < 0.07);
    }
}

#[test]
fn the_tail_is_coherent_in_the_bass_and_not_above() {
    let ears = run(RATE, in_room("live", 30.0), &impulse(2, 5, 40_000));
    let [mid, side] = [1.0, -1.0].map(|sign| {
        let signal: Vec<_> = (4800..40_000).map(|frame| ears[0][frame] + sign * ears[1][frame]).collect();
        third_octaves(&[signal], RATE, &[100.0, 2000.0, 5000.0])
    });
    let coherence = [0, 1, 2].map(|band| ((mid[band] - side[band]) * std::f64::consts::LN_10 / 20.0).tanh());
    assert!(coherence[0] > 0.8 && coherence[1].abs() < 0.2 && coherence[2].abs() < 0.2, "{coherence:?}");
}

#[test]
fn rooms_keep_the_loudness_and_width_still_rises() {
    let input = pink_noises(5, 1 << 17, RATE);
    let plain = loudness(&run(RATE, in_room("off", 30.0), &input), RATE);
    for (room, _) in ROOMS {
        let outputs =
            [1.0, 10.0, 20.0, 30.0, 45.0, 60.0].map(|width| run(RATE, in_room(room, width), &input));
        let (widths, level) =
            (outputs.each_ref().map(|ears| asw(ears, RATE)), loudness(&outputs[3], RATE) - plain);
        println!("{room}: {level:.2} LU, {widths:.2?}");
        assert!(level.abs() < 0.07 && widths.is_sorted());
    }
}

#[test]
fn the_same_settings_give_the_same_room() {
    let (settings, input) = (in_room("studio", 30.0), impulse(1, 5, 20_000));
    let mut alone = Engine::new(FilterBank::only(&HrirSet::built_in(), RATE, &settings), Layout::STEREO);
    assert!(run_with(&mut alone, &input, &[BLOCK], |_| settings) == run(RATE, settings, &input));
}

#[test]
fn racing_through_the_rooms_does_not_click_and_ends_in_the_right_one() {
    // A tone's own sudden start would ring in the room.
    let gentle = |(sample, frame): (&f32, i32)| {
        sample * widthpot_engine::internal::dsp::fade_curve(frame as f32 / 2000.0)
    };
    let input = vec![tone(300.0, RATE, 80_000).iter().zip(0..).map(gentle).collect(); 5];
    let order = ["live", "dry", "studio", "off", "live", "studio", "dry"];
    let output =
        run_with(&mut engine(RATE, 2), &input, &[100], |frame| in_room(order[(frame / 3000).min(6)], 30.0));
    assert!(click_db(&output, RATE) < -80.0, "{}", click_db(&output, RATE));
    assert!(error_db(&output[0][76_000..], &run(RATE, in_room("dry", 30.0), &input)[0][76_000..]) < -80.0);
}

#[test]
fn the_room_stays_put_while_the_head_turns() {
    let reflections = |source: usize, yaw: f32| {
        let [with, without] = ["studio", "off"].map(|room| Settings { yaw, ..in_room(room, 60.0) });
        let gain = bank(RATE).variant(&with).direct_gain;
        let [with, without] = [with, without].map(|settings| run(RATE, settings, &impulse(source, 5, 900)));
        [0, 1].map(|ear| {
            Vec::from_iter(with[ear].iter().zip(&without[ear]).map(|(all, direct)| all - gain * direct))
        })
    };
    let lean = |[left, right]: [Vec<f32>; 2]| db(energy(&right) / energy(&left));
    // The first reflections of the middle loudspeaker come from in front of the seat.
    let leans = [-90.0, -45.0, 0.0, 45.0, 90.0].map(|yaw| lean(reflections(2, yaw)));
    println!("right ear over left: {leans:.1?} dB");
    assert!(leans[0] > 3.0 && leans[1] > 2.0 && leans[2].abs() < 1.5 && leans[3] < -2.0 && leans[4] < -3.0);
}

#[test]
fn a_spinning_head_in_a_room_does_not_click() {
    let gentle = |(sample, frame): (&f32, i32)| {
        sample * widthpot_engine::internal::dsp::fade_curve(frame as f32 / 2000.0)
    };
    let input = vec![tone(300.0, RATE, 60_000).iter().zip(0..).map(gentle).collect(); 5];
    let spinning = |frame: usize| Settings {
        yaw: (frame as f32 / 100.0 + 180.0) % 360.0 - 180.0,
        ..in_room("live", 30.0)
    };
    let click = click_db(&run_with(&mut engine(RATE, 2), &input, &[100], spinning), RATE);
    assert!(click < -70.0, "{click}");
}
