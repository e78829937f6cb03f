//! The trainee's own head. It plays only in a round, so the mix keeps the project's.

use crate::app::job::Job;
use crate::app::notices::Notices;
use crate::app::project::Project;
use crate::engine::FilterBank;
use crate::engine::hrir::{BuiltInHead, HrirSet, Interpolation};
use crate::files::folders::Home;
use crate::files::preferences::Profile;
use crate::files::{read_at_most, store};
use crate::plugin::MAX_STATE_BYTES;
use crate::plugin::custom_hrir_set::CustomHrirSet;
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub enum HeadChoice {
    /// Whichever the project has.
    Mix,
    BuiltIn(BuiltInHead),
    /// A copy of a SOFA file's responses, among the user's heads.
    Own {
        name: String,
        file: String,
    },
}

impl HeadChoice {
    pub(super) fn of(profile: &Profile) -> Option<Self> {
        match profile.head_file.is_empty() {
            true => BuiltInHead::find(&profile.head).map(Self::BuiltIn),
            false => Some(Self::Own { name: profile.head.clone(), file: profile.head_file.clone() }),
        }
    }

    /// The one that a log calls so, if it is at hand. No name is any head.
    pub(super) fn named(name: &str, project: &Project) -> Option<Self> {
        let at_hand =
            Self::of(project.preferences.profile()).into_iter().chain(BuiltInHead::ALL.map(Self::BuiltIn));
        at_hand.chain([Self::Mix]).find(|head| name.is_empty() || head.name(project) == name)
    }

    pub fn name(&self, project: &Project) -> String {
        match (self, &project.stored().head) {
            (Self::Mix, Some(own)) => own.set.name.clone(),
            (Self::Mix, None) => project.stored().built_in_head.name().into(),
            (Self::BuiltIn(head), _) => head.name().into(),
            (Self::Own { name, .. }, _) => name.clone(),
        }
    }

    fn load(&self, home: &Home) -> Result<Option<Arc<HrirSet>>> {
        let read = |file| {
            let saved: CustomHrirSet =
                serde_json::from_slice(&read_at_most(&path_of(file, home), MAX_STATE_BYTES as u64)?)?;
            anyhow::Ok(saved.set)
        };
        Ok(match self {
            Self::Mix => None,
            Self::BuiltIn(head) => Some(head.set()),
            Self::Own { name, file } => Some(read(file).with_context(|| format!("the copy of \"{name}\""))?),
        })
    }
}

fn path_of(file: &str, home: &Home) -> PathBuf {
    home.heads().join(Path::new(file).file_name().unwrap_or_default())
}

/// Tells the project's heads apart, without reading a built-in one.
type MixHead = (BuiltInHead, Option<usize>);

fn mix_head(project: &Project) -> MixHead {
    (project.stored().built_in_head, project.stored().head.as_ref().map(|own| Arc::as_ptr(&own.set).addr()))
}

/// All that the filters depend on.
type Wanted = (HeadChoice, MixHead, Interpolation, f32, crate::engine::Surround);

/// Keeps both heads' filters, so that a switch between them takes no time.
struct Loaded {
    set: Arc<HrirSet>,
    _banks: [Arc<FilterBank>; 2],
}

#[derive(Default)]
pub struct TraineeHead {
    /// What `loaded` or the job is for.
    wanted: Option<Wanted>,
    /// None if it is the project's, or cannot be read.
    loaded: Option<Loaded>,
    job: Option<Job<Option<Loaded>>>,
    /// The audio thread may have it.
    is_sent: bool,
    /// As last seen, in which generation of the project.
    mix: Option<(MixHead, u32)>,
    /// Each copies a SOFA file's responses for a trainee.
    copies: Vec<Option<Job<(String, HeadChoice)>>>,
}

impl TraineeHead {
    pub fn is_loading(&self) -> bool {
        self.job.is_some() || !self.copies.is_empty()
    }

    pub(in crate::app) fn is_sent(&self) -> bool {
        self.is_sent
    }

    /// Makes it the present trainee's.
    pub(in crate::app) fn choose(&mut self, head: HeadChoice, project: &mut Project, notices: &mut Notices) {
        match (head, project.stored().head.is_some()) {
            (HeadChoice::Mix, true) => self.copy_from(project),
            (head, _) => keep(&project.preferences.trainee.clone(), head, project, notices),
        }
    }

    /// A trainee's first head stays theirs.
    pub(super) fn keep_first(&mut self, project: &Project) {
        if project.preferences.profile().head.is_empty() {
            self.copy_from(project);
        }
    }

    fn copy_from(&mut self, project: &Project) {
        let Some(own) = project.stored().head.clone() else { return };
        let (trainee, home) = (project.preferences.trainee.clone(), project.home.clone());
        self.copies.push(Some(Job::start(move |_| {
            let file = format!("{:016x}.json", fastrand::u64(..));
            store::save(&path_of(&file, &home), &serde_json::to_string(&own)?, |_| true)?;
            Ok((trainee, HeadChoice::Own { name: own.set.name.clone(), file }))
        })));
    }

    /// A head that is chosen under Setup also becomes the present trainee's.
    pub(super) fn follow_setup(&mut self, project: &mut Project, notices: &mut Notices) {
        let now = (mix_head(project), project.generation());
        if self.mix.replace(now).is_some_and(|before| before.0 != now.0 && before.1 == now.1) {
            self.choose(HeadChoice::Mix, project, notices);
        }
        if let Some(copied) = self.copies.first_mut().and_then(Job::finished) {
            self.copies.remove(0);
            if let Some((trainee, head)) = notices.attempt("keep your head for training", copied) {
                keep(&trainee, head, project, notices);
            }
        }
    }

    pub(super) fn load(&mut self, head: HeadChoice, project: &mut Project, notices: &mut Notices) {
        if let Some(result) = Job::finished(&mut self.job) {
            self.loaded = notices.attempt("load your head", result).flatten();
        }
        let (mix, method, rate) =
            (mix_head(project), project.stored().calibration.interpolation, project.rate());
        let layout = project.layout();
        let is_mix = head == HeadChoice::Mix || (mix.1.is_none() && head == HeadChoice::BuiltIn(mix.0));
        let wanted = (!is_mix).then(|| (head.clone(), mix, method, rate, layout));
        if self.job.is_none() && self.wanted != wanted && !(self.is_sent && is_mix) {
            self.wanted = wanted;
            if is_mix {
                self.loaded = None;
            } else {
                let (home, mix) = (project.home.clone(), project.head());
                self.job = Some(Job::start(move |_| {
                    let set = head.load(&home)?.filter(|set| *set != mix);
                    Ok(set.map(|set| Loaded {
                        _banks: [&set, &mix].map(|set| FilterBank::shared_on(set, method, rate, layout)),
                        set,
                    }))
                }));
            }
        }
        project.trainee_head = self.loaded.as_ref().filter(|_| !is_mix).map(|loaded| loaded.set.clone());
    }

    pub(in crate::app) fn send(&mut self, is_round_heard: bool, project: &Project) {
        let head = project.trainee_head.as_ref().filter(|_| is_round_heard);
        if head.is_some() || self.is_sent {
            self.is_sent = !project.state.listen_through(head) || head.is_some();
        }
    }
}

/// `head` is not the project's SOFA file.
fn keep(trainee: &str, head: HeadChoice, project: &mut Project, notices: &mut Notices) {
    let (name, present, mut replaced) =
        (head.name(project), project.preferences.trainee.clone(), String::new());
    let file = if let HeadChoice::Own { file, .. } = head { file } else { String::new() };
    let result = project.change_preferences(|all| {
        all.trainee = present;
        let profile = all.profile_mut(trainee);
        (profile.head, replaced) = (name, std::mem::replace(&mut profile.head_file, file.clone()));
    });
    if notices.attempt("remember your head", result).is_some() && !replaced.is_empty() && replaced != file {
        drop(std::fs::remove_file(path_of(&replaced, &project.home)));
    }
}
