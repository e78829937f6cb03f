//! Takes the page's commands to the libraries, and answers each with all that the page has to show, store and play.

use crate::engine::TrialLoops;
use crate::engine::hrir::BuiltInHead;
use crate::files::built_in::{self, BUILT_IN, BuiltIn};
use crate::files::correction::Headphones;
use crate::files::link;
use crate::files::preferences::{Profile, VOLUMES};
use crate::music::{Library, OWN};
use crate::protocol::{Command, Progress, Reply, Request, Tab};
use crate::song::Song;
use crate::sound::Sent;
use crate::store::{SONG, Store};
use crate::teaching::Teaching;
use crate::training::head_search::{Search, SearchStep, Stage};
use crate::training::log::Circumstances;
use crate::training::options::{Field, FieldKind};
use crate::training::{
    BookmarkChange, Drill, Exercise, NextStep, Outcome, Programme, Quiz, Round, Side, practice,
};
use anyhow::{Context, Result};
use chrono::{DateTime, FixedOffset};

pub struct Session {
    pub(crate) rate: f32,
    pub(crate) site: String,
    pub(crate) now: DateTime<FixedOffset>,
    pub(crate) tab: Tab,
    pub(crate) notice: Option<String>,
    pub quiz: Quiz,
    /// The user's choice of drill and options.
    pub(crate) drill: Exercise,
    pub(crate) search: Option<Search>,
    pub(crate) trials: Option<TrialLoops>,
    pub(crate) library: Library,
    pub(crate) store: Store,
    pub(crate) sent: Sent,
    /// It is made when it is first shown.
    pub(crate) progress: Option<Progress>,
    pub(crate) teaching: Teaching,
    /// The name and bytes of each file, until the last has come.
    imported: Vec<(String, Vec<u8>)>,
}

impl Default for Session {
    fn default() -> Self {
        Self {
            rate: 48_000.0,
            site: String::new(),
            now: DateTime::default(),
            tab: Tab::default(),
            notice: None,
            quiz: Quiz::default(),
            drill: Exercise::easiest(),
            search: None,
            trials: None,
            library: Library::default(),
            store: Store::default(),
            sent: Sent::default(),
            progress: None,
            teaching: Teaching::default(),
            imported: Default::default(),
        }
    }
}

fn side(is_second: bool) -> Side {
    Side::BOTH[usize::from(is_second)]
}

impl Session {
    /// Gives the reply and its attachments.
    pub fn handle(
        &mut self,
        Request { command, now, zone, heard }: Request,
        bytes: &[u8],
    ) -> (Reply, Vec<Vec<u8>>) {
        let time = DateTime::from_timestamp(now as i64, 0).zip(FixedOffset::east_opt(zone));
        self.now = time.map_or(self.now, |(time, zone)| time.with_timezone(&zone));
        // A reference that plays only once must not be used up in silence. Memory's pause is part of its question.
        if self.tab == Tab::Train
            && self.search.is_none()
            && !self.quiz.paused
            && self.quiz.running().is_some()
            && self.is_ready()
        {
            self.quiz.tick(heard.clamp(0.0, 3600.0));
        }
        // Files come by the hundred, and the page ignores the replies to them.
        let is_one_of_many =
            matches!(command, Command::Stored { .. } | Command::Import { .. } | Command::HandedIn { .. });
        if let Err(error) = self.apply(command, bytes) {
            self.notice = Some(format!("{error:#}."));
        }
        if is_one_of_many {
            return Default::default();
        }
        self.settle();
        let mut attachments = Vec::new();
        let mut attach = |bytes| {
            attachments.push(bytes);
            attachments.len() - 1
        };
        let [load, cue] = self.messages().map(|message| message.map(&mut attach));
        let writes = self.store.writes.drain(..).map(|(key, bytes)| (key, bytes.map(&mut attach))).collect();
        (
            Reply { view: self.view(), wanted: self.wanted(), has_work: self.has_work(), writes, load, cue },
            attachments,
        )
    }

    fn settle(&mut self) {
        // Reading the whole history again can wait until the round is over.
        if self.quiz.running().is_none() || self.tab != Tab::Train {
            self.refresh();
        }
        if self.quiz.awaits_fit() && self.tab == Tab::Train && self.is_prepared() {
            self.quiz.fit(self.teachable(), false);
        }
        if self.tab == Tab::Progress && self.progress.is_none() {
            self.progress = Some(crate::screens::reports::of_own(&self.store));
        }
    }

    fn refresh(&mut self) {
        if self.store.refresh(self.now.date_naive()) {
            self.progress = None;
        }
    }

    /// Someone who has only given their name keeps what was set without one.
    fn profile(&self) -> &Profile {
        let all = &self.store.preferences;
        if *all.profile() == Profile::default() { all.profile_of("") } else { all.profile() }
    }

    fn change_profile(&mut self, change: impl FnOnce(&mut Profile)) {
        let mut profile = self.profile().clone();
        change(&mut profile);
        self.store.change_preferences(|all| *all.profile_mut(&all.trainee.clone()) = profile);
    }

    /// The id of what the drills play.
    pub(crate) fn music(&self) -> &str {
        let id = &self.profile().music;
        if BuiltIn::find(id).is_some() || (id == OWN && self.store.song.is_some()) {
            id
        } else {
            BUILT_IN[0].id
        }
    }

    pub(crate) fn volume(&self) -> f32 {
        self.profile().volume.clamp(VOLUMES.0, VOLUMES.1)
    }

    /// For someone who has not chosen one, it is the one in their latest log.
    pub(crate) fn head(&self) -> BuiltInHead {
        let logged = || BuiltInHead::find(&self.store.standing.as_ref()?.latest_head);
        BuiltInHead::find(&self.profile().head).or_else(logged).unwrap_or_default()
    }

    pub(crate) fn headphones(&self) -> Option<std::sync::Arc<Headphones>> {
        self.store.headphones.as_ref().map(|own| own.0.clone())
    }

    pub(crate) fn options(&self, exercise: &Exercise) -> Vec<Field> {
        exercise.fields(&built_in::offer(self.teachable(), true))
    }

    pub(crate) fn outcome(&self) -> Option<Outcome> {
        self.quiz.outcome(&self.drill, self.store.standing.as_ref(), self.teachable())
    }

    fn apply(&mut self, command: Command, bytes: &[u8]) -> Result<()> {
        let quiz = &mut self.quiz;
        match command {
            Command::Open { rate, seed: [high, low], site } => {
                quiz.rng.seed(u64::from(high) << 32 | u64::from(low));
                (self.rate, self.site) = (rate, site);
            }
            Command::Stored { key } => self.take_up(key, bytes),
            Command::Fetched { path } => _ = self.library.files.insert(path, bytes.into()),
            Command::Song { name, channels } => {
                let song = Song::new(name.clone(), bytes, channels, self.rate);
                self.store.keep_song(song.with_context(|| format!("Could not use {name}"))?);
                self.library.music.remove(OWN);
                self.change_profile(|profile| profile.music = OWN.into());
                self.notice = None;
            }
            Command::Work => self.work()?,
            Command::Tick => {}
            Command::Show { tab } => self.tab = tab,
            Command::Dismiss => self.notice = None,
            Command::OpenLink { link } => {
                let exercise = link::read(&link).context("Could not open the link")?;
                self.leave_round();
                (self.quiz.programme, self.tab, self.search) =
                    (Programme::Fixed(exercise.into()), Tab::Train, None);
            }
            // One round is one person's.
            Command::SetName { .. } if quiz.round.is_some() => {}
            Command::SetName { name } => {
                quiz.is_introduced = false;
                self.store.change_preferences(|all| {
                    all.choose_trainee(&name);
                    all.trainees.clear();
                });
            }
            Command::SetVolume { db } => self.change_profile(|profile| profile.volume = db),
            Command::SetHead { id } => {
                BuiltInHead::find(&id).into_iter().for_each(|head| self.choose_head(head))
            }
            Command::LoadCorrection { name } => {
                let headphones =
                    Headphones::from_bytes(&name, bytes).with_context(|| format!("Could not use {name}"))?;
                self.store.keep_headphones(Some(&headphones));
                self.notice = None;
            }
            Command::SetCorrection { is_on, amount } => {
                if let Some(mut headphones) = self.headphones().as_deref().cloned() {
                    (headphones.is_on, headphones.amount) = (is_on, amount);
                    self.store.keep_headphones(Some(&headphones));
                }
            }
            Command::RemoveCorrection => self.store.keep_headphones(None),
            Command::SetMusic { id } if self.tab == Tab::Teach => {
                self.teaching.draft.surroundings.material = Some(id)
            }
            Command::SetMusic { id } => self.change_profile(|profile| profile.music = id),
            Command::ChooseLesson { place } => quiz.programme = Programme::Course(place),
            Command::ChooseProgramme { name } => self.choose_programme(&name),
            Command::SetOption { field, choice } => self.set_option(field, choice),
            Command::Start => self.start_round(),
            Command::DiscardUnfinished => {
                let unfinished = quiz.unfinished(&self.drill, self.store.standing.as_ref());
                self.end_for_good(unfinished.map(|round| round.bookmark.seed));
            }
            Command::PickExample { example } => {
                quiz.introduction.iter_mut().for_each(|own| own.pick(example))
            }
            Command::NextExample => quiz.next_example(),
            Command::SkipIntroduction => quiz.introduction = None,
            Command::Listen { second } => quiz.act(|round| round.listen(side(second))),
            Command::Alternate => quiz.act(Round::alternate),
            Command::SetAnswer { value } => quiz.act(|round| round.set_answer(value)),
            Command::NameFault { value } => {
                quiz.act(|round| round.set_answer(value));
                self.submit(None);
            }
            Command::Rate { rating, value } => {
                quiz.act(|round| round.remarks.ratings[rating.min(1)] = Some(value))
            }
            Command::ToggleSeveralImages => quiz.act(|round| round.remarks.several_images ^= true),
            Command::Submit { second } => self.submit(second.map(side)),
            Command::EndRest => quiz.act(Round::end_rest),
            Command::NextQuestion => quiz.advance(),
            Command::Pause { paused } => quiz.paused = paused,
            Command::EndRound => quiz.stop(),
            Command::ResumeRound => quiz.resume(),
            Command::GiveUp => {
                let seed = quiz.give_up();
                self.end_for_good(seed);
            }
            Command::ReplayMisses => quiz.replay_misses(),
            Command::TakeNextStep => self.take_next_step(),
            Command::LeaveRound => self.leave_round(),
            Command::FindHead => {
                (self.search, self.tab, quiz.paused) = (Some(Search::new(quiz.rng.fork())), Tab::Train, false)
            }
            Command::StartSearch => self.search_heads(SearchStep::Start),
            Command::HearHead { place } => self.search_heads(SearchStep::Listen(place)),
            Command::PickHead => self.search_heads(SearchStep::Pick),
            Command::NoDifference => self.search_heads(SearchStep::NoDifference),
            Command::CloseSearch { accept } => {
                self.trials = None;
                if let (Some(Stage::Finished(Some(head))), true) =
                    (self.search.take().map(|search| search.stage()), accept)
                {
                    self.choose_head(head);
                }
            }
            Command::Import { name } => self.imported.push((name, bytes.into())),
            Command::HandedIn { name } => self.teaching.add(name, bytes),
            Command::Review if self.tab == Tab::Teach && self.imported.is_empty() => self.teaching.review(),
            Command::Review => {
                let files = std::mem::take(&mut self.imported);
                self.import(files);
            }
            Command::ClearClass => self.teaching.clear(),
            Command::Describe { title, instructions, pass_mark } => {
                let draft = &mut self.teaching.draft;
                (draft.title, draft.instructions, draft.pass_mark) = (title, instructions, pass_mark);
            }
            Command::ToggleFeedback => self.teaching.draft.feedback ^= true,
        }
        Ok(())
    }

    fn take_up(&mut self, key: String, bytes: &[u8]) {
        if key == SONG {
            self.library.music.remove(OWN);
        } else if self.store.is_present(&key) && self.quiz.can_go_on() {
            // Its bookmark stays, for the other tab.
            self.quiz.put_away();
            self.quiz.leave(None);
            self.notice = Some("This round has gone on in another tab.".into());
        }
        self.store.take_up(key, bytes);
    }

    fn choose_head(&mut self, head: BuiltInHead) {
        self.change_profile(|profile| profile.head = head.name().into());
    }

    fn search_heads(&mut self, step: SearchStep) {
        self.quiz.paused = false;
        self.search.iter_mut().filter(|_| self.trials.is_some()).for_each(|search| search.take(step));
    }

    fn choose_programme(&mut self, name: &str) {
        let test = Exercise::tests().into_iter().find(|test| test.title == name);
        let other = BUILT_IN[usize::from(self.music() != BUILT_IN[1].id)].id;
        match (Drill::find(name), test) {
            (Some(drill), _) if self.tab == Tab::Teach => {
                self.teaching.choose(Exercise::first_of(drill, other))
            }
            (Some(drill), _) => {
                self.drill =
                    self.profile().options_of(drill).unwrap_or_else(|| Exercise::first_of(drill, other));
                self.quiz.programme = Programme::Drill;
            }
            (_, Some(test)) => self.quiz.programme = Programme::Fixed(test.into()),
            _ if name == practice::TITLE => self.quiz.programme = Programme::Practice,
            _ => {}
        }
    }

    fn set_option(&mut self, field: usize, choice: usize) {
        let is_draft = self.tab == Tab::Teach;
        let field =
            self.options(if is_draft { &self.teaching.draft } else { &self.drill }).into_iter().nth(field);
        let changed = field.and_then(|field| match field.kind {
            FieldKind::Switch(_, other) => Some(*other),
            FieldKind::List(_, choices) => choices.into_iter().nth(choice).map(|choice| choice.1),
        });
        match changed {
            Some(exercise) if is_draft => self.teaching.choose(exercise),
            Some(exercise) => self.set_drill(exercise),
            None => {}
        }
    }

    fn set_drill(&mut self, exercise: Exercise) {
        self.change_profile(|profile| profile.keep_options(&exercise));
        self.drill = exercise;
    }

    fn end_for_good(&mut self, seed: Option<u64>) {
        seed.into_iter().for_each(|seed| self.store.change_bookmarks(BookmarkChange::Remove(seed)));
    }

    fn put_round_away(&mut self) {
        let seed = self.quiz.put_away();
        self.end_for_good(seed);
        self.refresh();
    }

    fn start_round(&mut self) {
        self.put_round_away();
        let output = crate::engine::Output::Headphones;
        let resumed = self.quiz.start(&self.drill, self.store.standing.as_ref(), output, false);
        self.store.begin_round(resumed.map(|round| (round.bookmark.clone(), round.records.clone())));
    }

    fn leave_round(&mut self) {
        let outcome = self.outcome();
        self.put_round_away();
        self.quiz.leave(outcome);
    }

    fn take_next_step(&mut self) {
        let Some(Outcome { next, .. }) = self.outcome() else { return };
        let seed = self.quiz.turn_to(&next);
        self.end_for_good(seed);
        match next {
            NextStep::Course => return self.leave_round(),
            NextStep::Progress => {
                self.tab = Tab::Progress;
                return self.leave_round();
            }
            NextStep::Drill(exercise) => self.set_drill(*exercise),
            NextStep::Again | NextStep::NextPart | NextStep::Lesson(_) => {}
        }
        self.start_round();
    }

    fn submit(&mut self, picked: Option<Side>) {
        let Some(exercise) =
            self.quiz.running().filter(|_| self.is_ready()).map(|round| round.exercise().clone())
        else {
            return;
        };
        let materials = Side::BOTH.map(|side| self.library.name(&self.part(&exercise, side)));
        let history = Vec::from_iter(self.store.rounds.iter().map(Vec::as_slice));
        let now = Circumstances {
            trainee: &self.store.preferences.trainee,
            time: self.now.naive_local(),
            heard: self.heard(&exercise),
            is_tracked: false,
            head: self.head().name(),
            head_has_room: false,
            headphones: &self.headphones().map(|own| own.logged()).unwrap_or_default(),
            materials: materials.each_ref().map(String::as_str),
            audibility: self.audibility(&exercise, Side::First).cloned().flatten(),
            history: &history,
        };
        if let Some((record, change)) = self.quiz.submit(picked, now) {
            self.store.record(record, *self.now.offset(), self.quiz.rng.clone().u16(..));
            change.into_iter().for_each(|change| self.store.change_bookmarks(change));
        }
    }
}
