//! A question, and the examples before the first.

use super::{LOADING, owned, sketches, widths};
use crate::protocol::{Button, Colour, Command, Field, Picture, Pot, Screen, Stage};
use crate::session::Session;
use crate::training::{
    ANCHORS, Answer, Feedback, Introduction, LEVELS_OF_RATING, Placing, Round, Scale, Side, Sound,
    StereoFault, TARGETS, Wait, place_of, placement_room, practice,
};

fn pause(session: &Session) -> Button {
    Button::new(
        if session.quiz.paused { "Resume" } else { "Pause" },
        Command::Pause { paused: !session.quiz.paused },
    )
}

/// What keeps the trainee from hearing anything.
fn silence(session: &Session) -> Option<[&'static str; 2]> {
    (!session.is_ready())
        .then_some(LOADING)
        .or(session.quiz.paused.then_some(["Paused", "Press Resume to go on"]))
}

pub fn introduction(session: &Session, round: &Round, introduction: &Introduction) -> Screen {
    let (example, exercise) = (introduction.example(), round.exercise());
    let picture = match example.sound {
        Sound::Channel { is_right } => {
            sketches([vec![if is_right { [0.8, 1.0] } else { [-1.0, -0.8] }], Vec::new()])
        }
        Sound::Stimulus(stimulus, _) if let Placing::Straight(fault, is_mirrored) = stimulus.placing => {
            sketches([fault.sketch(is_mirrored), Vec::new()])
        }
        Sound::Stimulus(..) => widths(example.width, None),
    };
    let is_check = matches!(example.sound, Sound::Channel { .. });
    let (title, text) = match is_check || exercise.instructions.is_empty() {
        true => ("Before you begin", "Put on headphones, set a comfortable volume, and listen."),
        false => (exercise.name(), &*exercise.instructions),
    };
    let pick = |(example, own): (usize, &crate::training::Example)| {
        Button::new(&own.name, Command::PickExample { example })
            .toggle(example == introduction.playing(), Colour::Purple)
    };
    let label = match introduction.is_at_end() {
        true => "First question",
        false if is_check => "Yes",
        false => "Next",
    };
    let others = [
        Some(Button::new("Back", Command::LeaveRound)),
        session.quiz.paused.then(|| pause(session)),
        (!introduction.is_at_end()).then(|| Button::new("Skip", Command::SkipIntroduction)),
        (!is_check)
            .then(|| Button::new("Find your head", Command::FindHead).tip("Another head may suit your ears")),
    ];
    let words = silence(session).unwrap_or([&example.headline, &example.detail]);
    Screen {
        id: "introduction".into(),
        title: title.into(),
        text: vec![text.into()],
        stage: Some(Stage::hint(words, picture)),
        choices: introduction.examples.iter().enumerate().map(pick).collect(),
        offers_volume: true,
        main: Some(Button::new(label, Command::NextExample)),
        others: others.into_iter().flatten().collect(),
        announcement: words.join(". ").replace("?.", "?"),
        ..Screen::default()
    }
}

pub fn screen(session: &Session, round: &Round) -> Screen {
    let (drill, exercise, is_ready) = (round.drill(), round.exercise(), session.is_ready());
    let mut screen = Screen {
        id: format!("question {:?}", session.quiz.take_key().map(|key| (key.0, key.1))),
        title: if round.is_replay() { "Your misses again" } else { exercise.name() }.into(),
        stage: Some(stage(session, round)),
        pot: drill.about().answer.scale().map(|scale| pot(round, &scale)),
        choices: choices(round, round.can_answer() && is_ready),
        fields: remarks(round),
        main: main_button(round, is_ready),
        others: vec![pause(session)],
        ..Screen::default()
    };
    if drill.asks_questions() {
        let subject = if exercise.title == practice::TITLE {
            format!("{}: ", exercise.subject())
        } else {
            String::new()
        };
        screen.kicker = format!("{subject}Question {} of {}", round.question(), round.count());
        screen.answered = Some([round.records().len(), round.count()]);
        screen.others.push(Button::new("End round", Command::EndRound).tip("The answers so far are kept"));
        if !drill.is_listening_test() {
            screen.listen = listen(session, round);
        }
        match exercise.feedback && !drill.is_choice() {
            true => screen.figures = owned(round.running_figures()),
            false if drill.counts_hits() => screen.text.push("Your results come at the end.".into()),
            false => screen.text.push(drill.about().task.into()),
        }
    }
    screen.announcement = match round.feedback() {
        Some(Feedback { headline, sides: [first, second], note }) => {
            format!("{headline}. {second}, {first}. {note}")
        }
        None if round.wait().is_some() => format!("{}. {}.", screen.kicker, round.hint()[0]),
        None => format!(
            "{}. {}.",
            screen.kicker,
            silence(session).map_or((drill.about().prompt)(round), |words| words[0].into())
        ),
    };
    screen
}

fn stage(session: &Session, round: &Round) -> Stage {
    let (answer, revealed) = (round.drill().about().answer, round.revealed());
    let picture = match (answer, answer.scale().and_then(|scale| scale.heights)) {
        (_, Some([height, _])) => Picture::Heights {
            own: round.wait().is_none().then(|| height(round.answer())),
            reference: revealed.map(|record| height(record.reference)),
        },
        (Answer::Balance, _) => {
            let base = placement_room(session.heard(round.exercise())).balanced_pair()[1].0;
            let angles = (1..=TARGETS).map(|target| base * place_of(target)).collect();
            Picture::Targets { angles, aim: usize::from(round.target().unwrap_or(1)) - 1 }
        }
        (Answer::Fault, _) => sketches(match round.faults() {
            Some(([truth, named], is_mirrored)) => [named, truth].map(|fault| fault.sketch(is_mirrored)),
            None if round.side() == Side::Second => [StereoFault::Untouched.sketch(false), Vec::new()],
            None => Default::default(),
        }),
        (Answer::Choice(_), _) => {
            let [first, second] =
                [0, 1].map(|side| revealed.and_then(|record| record.widths.get(side).copied()));
            widths(second, first)
        }
        _ => widths(round.bars()[0], round.bars()[1]),
    };
    let mut stage = match (round.feedback(), silence(session)) {
        (Some(Feedback { headline, sides: [first, second], note }), _) => Stage {
            headline,
            details: vec![(second, Colour::Purple), (first, Colour::Orange)],
            note,
            picture,
            ..Stage::default()
        },
        (None, Some(words)) => Stage::hint(words, picture),
        (None, None) => Stage::hint(round.hint(), picture),
    };
    stage.is_dimmed = revealed.is_none() && round.side() == Side::First && !round.drill().is_listening_test();
    stage
}

fn pot(round: &Round, scale: &Scale) -> Pot {
    Pot {
        name: scale.name.into(),
        value: round.answer(),
        readout: scale.write(round.answer()) + scale.unit,
        detents: round.detents().into(),
        ticks: scale.ticks.map(|tick| (tick, scale.write(tick))).into(),
        reference: round.revealed().map(|record| record.reference),
        is_enabled: round.can_answer(),
    }
}

fn listen(session: &Session, round: &Round) -> Vec<Button> {
    let keys = if round.drill().is_choice() { ["a", "b"] } else { ["r", "a"] };
    let button = |side: Side| {
        let ([label, tip], is_second) = (round.sides()[side as usize], side == Side::Second);
        let is_playing = round.side() == side && round.sound().is_some() && !session.quiz.paused;
        let colour = if is_second { Colour::Purple } else { Colour::Orange };
        let button =
            Button::new(label, Command::Listen { second: is_second }).tip(tip).key(keys[side as usize]);
        button.toggle(is_playing, colour).enabled(is_playing || round.can_hear(side))
    };
    let in_turn = Button::new("Hear both in turn", Command::Alternate)
        .key("t")
        .toggle(round.is_alternating(), Colour::Plain);
    Side::BOTH.into_iter().map(button).chain(round.has_missed().then_some(in_turn)).collect()
}

fn choices(round: &Round, is_open: bool) -> Vec<Button> {
    let fault = |(index, fault): (usize, StereoFault)| {
        let ([name, _, tip], value) = (fault.words(), fault.number());
        let button = Button::new(name, Command::NameFault { value }).tip(tip).key(index + 1).enabled(is_open);
        match round.faults() {
            Some(([truth, _], _)) if fault == truth => button.toggle(true, Colour::Orange),
            Some(([_, named], _)) if fault == named => button.toggle(true, Colour::Purple),
            _ => button,
        }
    };
    let pick = |((label, key), second)| {
        Button::new(label, Command::Submit { second: Some(second) }).key(key).enabled(is_open)
    };
    let anchor = |value| {
        Button::new(format!("{value}°"), Command::SetAnswer { value })
            .toggle(round.answer() == value, Colour::Purple)
    };
    match round.drill().about().answer {
        Answer::Fault => StereoFault::ALL.into_iter().enumerate().map(fault).collect(),
        Answer::Choice(labels) => {
            labels.into_iter().zip(["ArrowLeft", "ArrowRight"]).zip([false, true]).map(pick).collect()
        }
        Answer::Free => ANCHORS.map(anchor).into(),
        _ => Vec::new(),
    }
}

fn remarks(round: &Round) -> Vec<Field> {
    let rating = |(rating, [name, low, high]): (usize, [&str; 3])| {
        let label = |value| match value {
            1 => format!("1, {low}"),
            LEVELS_OF_RATING => format!("{value}, {high}"),
            _ => value.to_string(),
        };
        let shown = round.remarks.ratings[rating].map_or("Choose".into(), label);
        Field::list(
            [name, ""],
            &shown,
            (1..=LEVELS_OF_RATING).map(|value| (label(value), Command::Rate { rating, value })),
        )
    };
    match round.drill().about().answer {
        Answer::Balance => [["Image width", "narrow", "wide"], ["Confidence", "unsure", "sure"]]
            .into_iter()
            .enumerate()
            .map(rating)
            .collect(),
        Answer::Height => {
            let words =
                ["More than one image", "The sound has split. Such an answer is left out of your line."];
            vec![Field::switch(words, round.remarks.several_images, Command::ToggleSeveralImages)]
        }
        _ => Vec::new(),
    }
}

fn main_button(round: &Round, is_ready: bool) -> Option<Button> {
    let (drill, is_answered) = (round.drill(), round.revealed().is_some());
    let is_picked = drill.is_choice() || drill.plays_straight();
    let next = if round.question() == round.count() { "See summary" } else { "Next question" };
    Some(match () {
        _ if !drill.asks_questions() => Button::new("Done", Command::EndRound),
        _ if round.wait() == Some(Wait::Rest) => Button::new("Go on", Command::EndRest),
        _ if is_picked && !round.exercise().feedback => return None,
        _ if is_picked || is_answered => Button::new(next, Command::NextQuestion).enabled(is_answered),
        _ => Button::new("Submit", Command::Submit { second: None }).enabled(round.can_submit() && is_ready),
    })
}
