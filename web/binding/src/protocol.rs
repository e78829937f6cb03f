//! What the page and the session tell each other. A test writes it as TypeScript, to `web/src/protocol.ts`.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Request {
    pub command: Command,
    /// Seconds since 1970 in UTC, and the seconds by which the user's zone is ahead of UTC.
    pub now: f64,
    pub zone: i32,
    /// Seconds of sound that have played since the last request.
    pub heard: f32,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Copy)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Tab {
    #[default]
    Train,
    Progress,
    Teach,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "type")]
pub enum Command {
    /// It comes first.
    Open {
        rate: f32,
        seed: [u32; 2],
        site: String,
    },
    /// With the bytes of a stored file, and with none if it has been removed.
    Stored {
        key: String,
    },
    /// With the bytes of one of the files that the last reply wants.
    Fetched {
        path: String,
    },
    /// With the user's song: all of each channel in turn, as 32-bit floats.
    Song {
        name: String,
        channels: usize,
    },
    /// One step of the slow work that the last reply has left.
    Work,
    Tick,
    Show {
        tab: Tab,
    },
    Dismiss,
    OpenLink {
        link: String,
    },
    SetName {
        name: String,
    },
    SetVolume {
        db: f32,
    },
    SetHead {
        id: String,
    },
    /// With the bytes of a correction's file.
    LoadCorrection {
        name: String,
    },
    SetCorrection {
        is_on: bool,
        amount: u8,
    },
    RemoveCorrection,
    SetMusic {
        id: String,
    },
    ChooseLesson {
        place: Option<usize>,
    },
    /// By its name in the list.
    ChooseProgramme {
        name: String,
    },
    /// One of the choices of a drill's option.
    SetOption {
        field: usize,
        choice: usize,
    },
    Start,
    DiscardUnfinished,
    PickExample {
        example: usize,
    },
    NextExample,
    SkipIntroduction,
    Listen {
        second: bool,
    },
    Alternate,
    SetAnswer {
        value: f32,
    },
    NameFault {
        value: f32,
    },
    Rate {
        rating: usize,
        value: u8,
    },
    ToggleSeveralImages,
    Submit {
        second: Option<bool>,
    },
    EndRest,
    NextQuestion,
    Pause {
        paused: bool,
    },
    EndRound,
    ResumeRound,
    GiveUp,
    ReplayMisses,
    TakeNextStep,
    LeaveRound,
    FindHead,
    StartSearch,
    HearHead {
        place: usize,
    },
    PickHead,
    NoDifference,
    CloseSearch {
        accept: bool,
    },
    /// With the bytes of one of the user's own logs.
    Import {
        name: String,
    },
    /// With the bytes of a student's log.
    HandedIn {
        name: String,
    },
    /// After the last of several files.
    Review,
    ClearClass,
    Describe {
        title: String,
        instructions: String,
        pass_mark: Option<usize>,
    },
    ToggleFeedback,
}

/// Attachments are named by their place.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Reply {
    pub view: View,
    /// The assets that it lacks, the most pressing first.
    pub wanted: Vec<String>,
    pub has_work: bool,
    /// Each key, and the attachment to store under it. With none, it is to be removed.
    pub writes: Vec<(String, Option<usize>)>,
    /// For the worklet, in this order.
    pub load: Option<usize>,
    pub cue: Option<usize>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct View {
    pub tab: Tab,
    pub notice: Option<String>,
    pub is_sounding: bool,
    /// It changes by itself, and so needs ticks.
    pub follows_clock: bool,
    pub name: String,
    pub is_name_fixed: bool,
    /// In dB: the least, the present and the most.
    pub volume: [f32; 3],
    pub head: Field,
    pub correction: Option<Correction>,
    pub train: Option<Screen>,
    pub progress: Option<Progress>,
    pub teach: Option<Teach>,
}

/// For the user's headphones.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Correction {
    pub name: String,
    /// As SVG.
    pub chart: String,
    pub fields: Vec<Field>,
}

/// One page of Train. What is empty is left out.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Screen {
    /// It changes with each page and question, and the focus then starts afresh.
    pub id: String,
    pub switches: Vec<Button>,
    pub kicker: String,
    pub title: String,
    pub text: Vec<String>,
    pub warning: Option<String>,
    /// How many questions are answered, of how many.
    pub answered: Option<[usize; 2]>,
    pub stage: Option<Stage>,
    /// As SVG.
    pub chart: Option<String>,
    pub listen: Vec<Button>,
    pub pot: Option<Pot>,
    pub choices: Vec<Button>,
    pub lessons: Vec<Button>,
    pub fields: Vec<Field>,
    pub figures: Vec<(String, String)>,
    pub asks_name: bool,
    pub offers_song: bool,
    pub offers_volume: bool,
    pub hand_in: Option<TextFile>,
    pub main: Option<Button>,
    pub others: Vec<Button>,
    /// For a screen reader, whenever it changes.
    pub announcement: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Copy)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Colour {
    #[default]
    Plain,
    Purple,
    Orange,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Button {
    pub label: String,
    pub tip: String,
    /// None while it cannot be used.
    pub command: Option<Command>,
    /// As `KeyboardEvent.key` has it.
    pub key: Option<String>,
    /// None if it is not a toggle.
    pub is_on: Option<bool>,
    pub colour: Colour,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Field {
    pub name: String,
    pub tip: String,
    pub shown: String,
    /// A switch has one choice, which turns it the other way.
    pub is_on: Option<bool>,
    pub choices: Vec<(String, Command)>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Pot {
    pub name: String,
    pub value: f32,
    pub readout: String,
    pub detents: Vec<f32>,
    pub ticks: Vec<(f32, String)>,
    pub reference: Option<f32>,
    pub is_enabled: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Stage {
    pub headline: String,
    pub details: Vec<(String, Colour)>,
    pub note: String,
    /// The hidden sound plays.
    pub is_dimmed: bool,
    pub picture: Picture,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "type")]
pub enum Picture {
    /// The ends of each part, in degrees to the right.
    Arcs { own: Vec<[f32; 2]>, reference: Vec<[f32; 2]> },
    /// From −1 at the lower row to 1 at the upper.
    Heights { own: Option<f32>, reference: Option<f32> },
    /// In degrees, and the place of the one to aim for.
    Targets { angles: Vec<f32>, aim: usize },
}

impl Default for Picture {
    fn default() -> Self {
        Self::Arcs { own: Vec::new(), reference: Vec::new() }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TextFile {
    pub name: String,
    pub text: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Progress {
    /// Each a title, and HTML.
    pub sections: Vec<(String, String)>,
    pub problems: Vec<String>,
    /// A round keeps its results until it ends.
    pub is_withheld: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Teach {
    pub title: String,
    pub instructions: String,
    pub longest_instructions: usize,
    pub pass_mark: Option<usize>,
    /// The highest pass mark, and what counts as right. None if the drill has no pass mark.
    pub scoring: Option<(usize, String)>,
    pub fields: Vec<Field>,
    pub link: Option<String>,
    /// As SVG.
    pub code: Option<String>,
    /// Why one of those two is missing.
    pub lack: Option<String>,
    pub caution: String,
    pub files: usize,
    pub class: Progress,
    pub gradebook: Option<TextFile>,
}

#[test]
fn the_page_has_the_same_types() {
    use ts_rs::{TS, TypeVisitor};
    struct Declarations(std::collections::BTreeSet<String>);
    impl TypeVisitor for Declarations {
        fn visit<T: TS + 'static + ?Sized>(&mut self) {
            if T::output_path().is_some() && self.0.insert(format!("export {}\n", T::decl())) {
                T::visit_dependencies(self);
            }
        }
    }
    let mut all = Declarations(Default::default());
    all.visit::<Request>();
    all.visit::<Reply>();
    let text = format!(
        "// Made from web/binding/src/protocol.rs by its test.\n\n{}",
        Vec::from_iter(all.0).join("\n")
    );
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../src/protocol.ts");
    if std::fs::read_to_string(path).unwrap_or_default().replace('\r', "") != text {
        std::fs::write(path, text).unwrap();
        panic!("protocol.ts was out of date, and has been written anew");
    }
}
