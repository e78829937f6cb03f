use super::*;
use crate::engine::correction::{Band, Shape};

const PLAIN: &str = "Preamp: -6.5 dB\nFilter 1: ON LSC Fc 105 Hz Gain 6.5 dB Q 0.70\nFilter 2: ON PK Fc 1250 Hz Gain -3.5 dB Q 1.41\n";

fn read(text: &str) -> Result<Correction> {
    of_text(text.as_bytes())
}

#[test]
fn every_spelling_gives_the_same_filters() {
    let bands = [(Shape::LowShelf, 105.0, 6.5, 0.7), (Shape::Peak, 1250.0, -3.5, 1.41)];
    let bands = bands.map(|(shape, hz, gain_db, q)| Band { shape, hz, gain_db, q }).into();
    let ear = Curve { gain_db: -6.5, bands, graphs: Vec::new() };
    let room_eq_wizard = "Filter Settings file\n\nRoom EQ V5,31\nDated: 07.11.2026 14:15:00\n\nNotes:Left: worn pads\n\n\
        Equaliser: Generic\nNov 7 14:12:01\nPreamp: -6,5 dB\nFilter  1: ON  LS Q     Fc   105,0 Hz  Gain   6,50 dB  Q  0,700\n\
        Filter  2: ON  PK       Fc   1.250 Hz  Gain  -3,50 dB  Q  1,410\nFilter  3: ON  None\nFilter  4: OFF AP Fc 9 Hz\n";
    let table = "Notes:\nConfigurable_PEQ\nNumber\tEnabled\tControl\tType\tFrequency(Hz)\tGain(dB)\tQ\tBandwidth(Hz)\n\
        1\tTrue\tAuto\tLS_Q\t105.0\t6.5\t0.7\n2 True Manual PK 1250 -3.5 1.41 886\n3 True Auto None\n4 False Auto PK 9 9 9\nPreamp: -6.5";
    for text in [
        PLAIN.into(),
        PLAIN.replace('.', ",").replace('\n', "\r"),
        PLAIN.replace("1250", "1\u{A0}250").replace('-', "−").to_uppercase(),
        PLAIN.replace("1250", "1,250.0").replace("105", "105.000").replace(" Hz", "Hz").replace(" dB", "dB"),
        format!(
            "# Mine\nDevice: Headphones\nChannel: L R\nDelay: 0 ms\n{}",
            PLAIN.replace("1250 Hz", "1.25 kHz")
        ),
        format!("Preamp: -3 dB\n{}Channel: C SUB\nFilter: ON HP Fc 80 Hz", PLAIN.replace("-6.5", "-3.5")),
        room_eq_wizard.into(),
        table.into(),
    ] {
        assert_eq!(read(&text).unwrap(), Correction([ear.clone(), ear.clone()]), "{text}");
    }
}

#[test]
fn a_section_is_for_its_own_ear() {
    let text = "Preamp: -1 dB\nChannel: L\nGraphicEQ: 1000 -6,0; 100 0\nChannel: 2\nPreamp: -2 dB\nChannel: all\nPreamp: -1 dB";
    let gains = read(text)
        .unwrap()
        .0
        .map(|ear| [10.0, 100.0 * 10f32.sqrt(), 9000.0].map(|hz| (100.0 * ear.db(hz)).round() / 100.0));
    assert_eq!(gains, [[-2.0, -5.0, -8.0], [-4.0; 3]]);
}

#[test]
fn what_cannot_be_honoured_is_refused_by_line_and_cause() {
    for (line, cause) in [
        ("Include: peace.txt", "names another file"),
        ("Copy: L=0.7*L+0.3*R", "not \"copy\""),
        ("Delay: 3 ms", "not \"delay\""),
        ("Device: Speakers", "second device"),
        ("Channel: left", "not a channel"),
        ("Preamp: -6 dB -3 dB", "one gain"),
        ("Filter 3: ON AP Fc 100 Hz Q 1", "all-pass"),
        ("Filter 3: ON IIR Order 1 Coefficients 1 0 1 0", "type IIR"),
        ("Filter 3: ON LP1 Fc 100 Hz", "from \"1\" on"),
        ("Filter 3: PK Fc 100 Hz Gain 1 dB Q 1", "neither ON nor OFF"),
        ("Filter 3: ON PK Fc 100 Hz Gain 1 dB", "needs one width"),
        ("Filter 3: ON PK Fc 100 Hz Q 1", "no gain"),
        ("Filter 3: ON PK Fc 100 Hz Gain 1 dB Q 0", "Q from"),
        ("Filter 3: ON PK Fc 30000 Hz Gain 1 dB Q 1", "24 kHz"),
        ("Filter 3: ON PK Fc 10 20 Hz Gain 1 dB Q 1", "not one number"),
        ("Filter 3: ON PK Fc 100 Hz Gain nan dB Q 1", "not a number"),
        ("Filter 3: ON PK Fc 100 Hz Gain 90 dB Q 1", "limit"),
        ("GraphicEQ: 20 1; 30", "each point"),
        ("frequency,raw,error", "measurement"),
        ("Filtre 3: ON PK", "\"filtre\" is not"),
    ] {
        let message = format!("{:#}", read(&format!("{PLAIN}{line}")).unwrap_err());
        assert!(message.starts_with("line 4: ") && message.contains(cause), "{line}: {message}");
    }
    assert!(read("Preamp: -3 dB\nFilter: OFF PK").unwrap_err().to_string().contains("no filter"));
    let needle = Headphones::from_bytes("a.txt", b"Filter: ON PK Fc 21 Hz Gain 20 dB Q 90").unwrap_err();
    assert!(needle.to_string().contains("near 21 Hz"), "{needle}");
}

#[test]
fn every_amount_is_as_loud_as_the_whole_and_lifts_nothing() {
    let hot = Headphones::from_bytes("a.txt", PLAIN.replace("-6.5", "3").as_bytes()).unwrap().correction;
    let highest = |amount| {
        let applied = hot.at(amount);
        (5..20_000).map(|hz| applied.db(0, hz as f32)).fold(f32::MIN, f32::max)
    };
    assert!(highest(1.0).abs() < 0.01 && highest(0.5) < -2.0 && highest(0.0) < -5.0);
    assert_eq!(hot.at(0.0).db(0, 30.0), hot.at(0.0).db(1, 3000.0));
}

#[test]
fn only_a_deep_cut_round_three_kilohertz_is_taken_for_the_ears_resonance() {
    let removes = |db: i32| {
        read(&format!("Filter: ON PK Fc 2900 Hz Gain {db} dB Q 0.8")).unwrap().removes_ear_resonance()
    };
    assert_eq!([-14, -5, 6].map(removes), [true, false, false]);
}

#[test]
fn version_1_opens_and_is_saved_with_what_a_later_one_adds() {
    let sample = include_str!("../../../../tests/formats/headphones-1.json");
    let later = Headphones::from_json(sample.replacen('{', "{\"added\": 7,", 1).as_bytes()).unwrap();
    assert_eq!(
        (later.logged(), later.correction.0.each_ref().map(|ear| ear.db(1000.0).round())),
        ("Studio pair (80 %)".into(), [-9.0, -7.0])
    );
    assert!(
        later.to_json().contains("\"added\":7")
            && Headphones::from_json(later.to_json().as_bytes()) == Some(later)
    );
}
