use super::*;
use crate::built_in::BuiltIn;
use std::f32::consts::FRAC_PI_4;
use widthpot_testkit::{Audio, db, energy, error_db, loudness, mix, pink_noises, run, settings};

const RATE: f32 = 48_000.0;

fn built_in(id: &str) -> Audio {
    BuiltIn::find(id).unwrap().load(RATE).unwrap().channels.clone()
}

fn material(channels: Audio, rate: f32) -> Material {
    Material::new(rate, channels)
}

fn places_of(stereo: &Audio) -> Option<Places> {
    places(&material(stereo.clone(), RATE), |_| Ok(())).unwrap()
}

/// As the splitter gives them, with no gain.
fn parts(stereo: &Audio, places: Places, rate: f32, chunk: usize) -> Stems {
    let (mut splitter, mut parts) = (Splitter::new(places, rate), Stems::default());
    stereo[0].chunks(chunk).zip(stereo[1].chunks(chunk)).for_each(|(l, r)| splitter.add([l, r], &mut parts));
    splitter.finish(&mut parts);
    parts
}

fn with_side(stereo: &Audio, gain: f32) -> Audio {
    let [own, other] = [0.5 + 0.5 * gain, 0.5 - 0.5 * gain];
    vec![mix(stereo, &[own, other]), mix(stereo, &[other, own])]
}

#[test]
fn each_part_keeps_its_own_instrument() {
    for id in ["quintet", "winds", "percussion", "band"] {
        let stems = built_in(id);
        for reach in [1.0, 0.4] {
            let angles = [-1.0, -0.5, 0.0, 0.5, 1.0].map(|place| FRAC_PI_4 * (1.0 + reach * place));
            let stereo = vec![mix(&stems, &angles.map(f32::cos)), mix(&stems, &angles.map(f32::sin))];
            let parts = parts(&stereo, places_of(&stereo).unwrap(), RATE, CHUNK);
            let sum = error_db(&mix(&parts, &[1.0; 5]), &mix(&stereo, &[0.5; 2]));
            // By projection on the instrument, so that only its unchanged waveform counts as kept.
            let figures: [[f64; 2]; 5] = std::array::from_fn(|source| {
                let own =
                    mix(&stems[source..=source], &[0.5 * (angles[source].cos() + angles[source].sin())]);
                let product: f64 = own.iter().zip(&parts[source]).map(|(a, b)| f64::from(a * b)).sum();
                let found = product * product / energy(&own);
                [100.0 * found / energy(&own), 100.0 - 100.0 * found / energy(&parts[source])]
            });
            let [kept, foreign] = [0, 1].map(|figure| figures.map(|both| both[figure]));
            println!("{id} at {reach}: kept {kept:.0?} %, leakage {foreign:.0?} %, sum {sum:.0} dB");
            assert!(kept.iter().all(|&kept| kept >= 60.0), "{id} at {reach}: {kept:.1?}");
            assert!(foreign.iter().all(|&foreign| foreign < 35.0) && sum < -130.0, "{id} at {reach}");
        }
    }
}

#[test]
fn a_produced_song_fills_every_source_however_narrow_and_is_as_loud_as_when_spread() {
    for side in [1.0, 0.35] {
        let song = with_side(&built_in("song"), side);
        let split = sources(&material(song.clone(), RATE), places_of(&song), |_| Ok(())).unwrap().unwrap();
        let total = energy(&split.channels.concat());
        let shares = Vec::from_iter(split.channels.iter().map(|part| 100.0 * energy(part) / total));
        let louder = [1, 30, 60].map(|width| {
            let level = |source: &str, audio: &Audio| {
                loudness(&run(RATE, settings(&format!("width={width} source={source}")), audio), RATE)
            };
            level("five", &split.channels) - level("spread", &song)
        });
        println!("side times {side}: shares {shares:.0?} %, {louder:.1?} LU louder than spread");
        assert!(shares.iter().all(|&share| share > 4.0) && louder.iter().all(|lu| lu.abs() < 1.5));
    }
}

#[test]
fn parts_add_up_in_time_at_any_length_rate_and_chunk() {
    let noise = pink_noises(2, 1 << 15, RATE);
    let places = places_of(&noise).unwrap();
    for rate in [4000.0, 44_100.0, 192_000.0] {
        for frames in [1, 2047, 2048, 2049, 4096, 20_001] {
            let stereo = Vec::from_iter(noise.iter().map(|channel| channel[..frames].to_vec()));
            let whole = parts(&stereo, places, rate, frames);
            assert!(
                whole.iter().all(|part| part.len() == frames) && whole == parts(&stereo, places, rate, 77)
            );
            assert!(error_db(&mix(&whole, &[1.0; 5]), &mix(&stereo, &[0.5; 2])) < -120.0);
        }
    }
}

/// The sum cannot show a fault in the transforms, as C takes whatever is left.
#[test]
fn a_lone_source_comes_out_whole_in_its_own_part() {
    let noise = pink_noises(1, 1 << 14, RATE);
    let places = Places { positions: [-1.0, -0.5, 0.0, 0.5, 1.0], deviation: 0.7 };
    for (source, at) in places.positions.into_iter().enumerate() {
        let stereo = vec![mix(&noise, &[1.0 - at]), mix(&noise, &[1.0 + at])];
        assert!(error_db(&parts(&stereo, places, RATE, 1000)[source], &noise[0]) < -90.0, "{source}");
    }
}

#[test]
fn one_source_is_nearly_mono_wherever_it_stands() {
    let song: Audio = built_in("song").into_iter().map(|channel| channel[..200_000].to_vec()).collect();
    for gains in [[1.0, 1.0], [1.0, 0.5], [0.0, 1.0], [1.0, -1.0], [0.0, 0.0]] {
        assert_eq!(places_of(&gains.map(|gain| mix(&song[..1], &[gain])).into()), None, "{gains:?}");
    }
    assert_eq!(places_of(&with_side(&song, 0.1)), None);
}

#[test]
fn odd_songs_give_finite_parts_that_do_not_cancel() {
    let noise = pink_noises(2, 1 << 15, RATE);
    let mut faulty = noise.clone();
    faulty[0][100..103].copy_from_slice(&[f32::NAN, f32::INFINITY, 1e30]);
    let mut one_after_the_other = noise.clone();
    one_after_the_other[0][8000..].fill(0.0);
    one_after_the_other[1][..24_000].fill(0.0);
    let leaning = vec![mix(&noise, &[1.0, 1.0]), mix(&noise, &[0.0, 0.3])];
    for stereo in [with_side(&noise, 10.0), faulty, one_after_the_other, leaning] {
        let places = places_of(&stereo).unwrap();
        assert!(places.positions.is_sorted_by(|a, b| a < b), "{places:?}");
        let parts = parts(&stereo, places, RATE, CHUNK);
        let excess = db(energy(&parts.concat()) / energy(&mix(&parts, &[1.0; 5])));
        assert!(excess < 4.0, "{places:?}: {excess:.1} dB");
    }
}

#[test]
fn a_split_can_be_stopped_and_keeps_to_the_memory_of_a_loop() {
    let noise = pink_noises(2, 1 << 16, RATE);
    let places = places_of(&noise);
    let stop_half_way = |done: f32| if done < 0.5 { Ok(()) } else { anyhow::bail!("stopped at {done}") };
    let stopped = sources(&material(noise, RATE), places, stop_half_way);
    assert_eq!(stopped.err().unwrap().to_string(), "stopped at 0.5");
    // Zeroed pages take no memory until they are used.
    let long = material(vec![vec![0.0; MAX_FRAMES + 1], vec![0.0; MAX_FRAMES + 1]], RATE);
    assert_eq!(sources(&long, places, stop_half_way).unwrap().err(), Some(Obstacle::TooLong { minutes: 11 }));
}
