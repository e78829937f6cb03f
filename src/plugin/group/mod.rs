//! Instances that follow one Width Pot and Position, within one process.
//!
//! A group is known by a random id and not by its name, so two projects never meet. A duplicated
//! track has the ids of a member that is already there, and so has each track in a copy of an open
//! project. Such a copy joins with a new id, and moves out once enough others show it to be a project.
//!
//! | Type | Job | Used by |
//! | --- | --- | --- |
//! | `GroupHandle` | Joins and leaves the process-wide list of groups, under a lock | Never the audio thread |
//! | `GroupSnapshot` | One member's view of its group: the leader, the members, and another member's quiz. Each change sends a new one through a triple buffer. | That member's audio thread |
//! | `MemberShared` | One member's width, source and recent input, in atomics | Every member's audio thread |
//! | `GroupSidechain` | Collects the members' input by timeline position, so that Loudness Match measures all five stems | That member's audio thread |

mod member;

pub use member::{FOLLOWED, Followed, GroupSidechain, GroupSnapshot};

use super::playback_request::PlaybackRequest;
use crate::engine::Settings;
use crate::engine::panning::pan::SOURCES;
use member::MemberShared;
use parking_lot::Mutex;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};
use triple_buffer::Input;

/// What a project keeps.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Membership {
    pub name: String,
    group: u64,
    member: u64,
    pub leads: bool,
    /// The values that it followed.
    width: Option<f32>,
    position: Option<f32>,
    wrap: Option<f32>,
    centre: Option<f32>,
    height: Option<f32>,
    /// Stands for all the members when this was saved, so it is the same throughout one project.
    lineup: u64,
}

/// A group that is open now.
#[derive(Clone, Debug, PartialEq)]
pub struct Summary {
    key: u64,
    pub name: String,
    /// How many members are each source, and then how many are none.
    pub sources: [usize; SOURCES + 1],
    /// The leader's place in `sources`.
    pub leader: Option<usize>,
    /// The source and the name of each track that the host has named.
    pub tracks: Vec<(usize, String)>,
}

struct Member {
    membership: Membership,
    shared: Arc<MemberShared>,
    handle: Arc<GroupHandle>,
    /// What it was saved with, if another member had that already.
    copy_of: Option<Membership>,
    joined: Instant,
}

struct Group {
    key: u64,
    /// The id and the lineup that its members were saved with, if it is a copy of another group.
    origin: Option<(u64, u64)>,
    /// Never empty.
    members: Vec<Member>,
    /// The member whose quiz plays, and what the others are to play.
    quiz: Option<(u64, PlaybackRequest)>,
}

/// Copies that come within this time of each other were made in one go.
const ONE_ACTION: Duration = Duration::from_secs(1);

static GROUPS: Mutex<Vec<Group>> = Mutex::new(Vec::new());

/// Joins and leaves groups for one instance, and tells its audio thread. It locks, after [`GROUPS`],
/// so it is never used on the audio thread.
pub struct GroupHandle {
    snapshots: Mutex<(Input<GroupSnapshot>, GroupSnapshot)>,
    track_name: Mutex<String>,
}

impl Group {
    fn new(origin: Option<(u64, u64)>) -> Self {
        Self { key: fastrand::u64(..), origin, members: Vec::new(), quiz: None }
    }

    fn is_home_of(&self, saved: &Membership) -> bool {
        self.members[0].membership.group == saved.group || self.origin == Some((saved.group, saved.lineup))
    }

    /// A host that duplicates several tracks may save the next after it has loaded the last.
    fn lineup(&self) -> u64 {
        let is_settled = |member: &&Member| member.copy_of.is_none() || member.joined.elapsed() > ONE_ACTION;
        self.members.iter().filter(is_settled).fold(0, |all, member| all ^ member.membership.member)
    }

    fn has(&self, saved: &Membership) -> bool {
        self.members.iter().any(|member| member.membership.member == saved.member)
    }

    /// Takes out the copies of this lineup, if they are of a whole project: two or more, with the leader
    /// or with every member among them.
    fn split_off_copies(&mut self, lineup: u64) -> Option<Self> {
        let saved = |member: &Member| member.copy_of.clone().filter(|saved| saved.lineup == lineup);
        let copies = Vec::from_iter(self.members.iter().filter_map(saved));
        let originals = BTreeSet::from_iter(copies.iter().map(|saved| saved.member)).len();
        let is_whole =
            copies.iter().any(|saved| saved.leads) || originals + copies.len() == self.members.len();
        if originals < 2 || !is_whole {
            return None;
        }
        let mut group = Self::new(Some((copies[0].group, lineup)));
        for (member, saved) in self.members.extract_if(.., |member| saved(member).is_some()).zip(copies) {
            // It is saved under an id of its own, or the two would meet again in one project.
            let (id, leads) = (group.key, saved.leads && group.leader().is_none());
            let number = if group.has(&saved) { member.membership.member } else { saved.member };
            let membership = Membership { group: id, member: number, leads, ..saved };
            group.members.push(Member { membership, copy_of: None, ..member });
        }
        Some(group)
    }

    fn leader(&self) -> Option<&Member> {
        self.members.iter().find(|member| member.membership.leads)
    }

    fn announce(&self) {
        for Member { membership, shared, handle, .. } in &self.members {
            let quiz = self.quiz.as_ref().filter(|(member, _)| *member != membership.member);
            handle.send(GroupSnapshot {
                own: Some(shared.clone()),
                leader: self.leader().map(|leader| leader.shared.clone()),
                members: self.members.iter().map(|member| member.shared.clone()).collect(),
                quiz: quiz.map(|(_, request)| request.clone()).unwrap_or_default(),
            });
        }
    }

    fn summary(&self) -> Summary {
        let source = |member: &Member| member.shared.source.load(Relaxed);
        let tracks =
            self.members.iter().map(|member| (source(member), member.handle.track_name.lock().clone()));
        Summary {
            key: self.key,
            name: self.members[0].membership.name.clone(),
            sources: std::array::from_fn(|index| {
                self.members.iter().filter(|member| source(member) == index).count()
            }),
            leader: self.leader().map(source),
            tracks: tracks.filter(|(_, name)| !name.is_empty()).collect(),
        }
    }
}

pub fn open_groups() -> Vec<Summary> {
    GROUPS.lock().iter().map(Group::summary).collect()
}

impl GroupSnapshot {
    /// Tells the others where this member's own controls stand.
    pub fn publish(&self, settings: &Settings) {
        if let Some(own) = &self.own {
            let in_degrees = Settings { width: settings.curve().degrees(settings.width), ..*settings };
            own.controls
                .iter()
                .zip(FOLLOWED)
                .for_each(|(own, setting)| own.store(in_degrees.get(setting), Relaxed));
            own.source.store(settings.source.single().unwrap_or(SOURCES), Relaxed);
        }
    }
}

impl GroupHandle {
    pub fn new(input: Input<GroupSnapshot>) -> Arc<Self> {
        Arc::new(Self {
            snapshots: Mutex::new((input, GroupSnapshot::default())),
            track_name: Mutex::default(),
        })
    }

    pub fn set_track_name(&self, name: &str) {
        *self.track_name.lock() = crate::files::text::printable(name.trim());
    }

    fn send(&self, snapshot: GroupSnapshot) {
        let (input, sent) = &mut *self.snapshots.lock();
        input.write(snapshot.clone());
        *sent = snapshot;
    }

    pub fn roster(&self) -> GroupSnapshot {
        self.snapshots.lock().1.clone()
    }

    fn place(&self, groups: &[Group]) -> Option<(usize, usize)> {
        let own = |group: &Group| group.members.iter().position(|member| std::ptr::eq(&*member.handle, self));
        groups.iter().enumerate().find_map(|(index, group)| Some((index, own(group)?)))
    }

    fn with_group<R>(&self, work: impl FnOnce(&mut Group, usize) -> R) -> Option<R> {
        let mut groups = GROUPS.lock();
        self.place(&groups).map(|(group, own)| work(&mut groups[group], own))
    }

    pub fn summary(&self) -> Option<Summary> {
        self.with_group(|group, _| group.summary())
    }

    pub fn membership(&self) -> Option<Membership> {
        self.with_group(|group, own| {
            let [width, position, wrap, centre, height] = self.roster().followed();
            Membership {
                width,
                position,
                wrap,
                centre,
                height,
                lineup: group.lineup(),
                ..group.members[own].membership.clone()
            }
        })
    }

    pub fn create(self: &Arc<Self>, name: &str, settings: &Settings) {
        let [group, member] = [(); 2].map(|()| fastrand::u64(..));
        self.restore(
            Some(Membership { name: name.into(), group, member, leads: true, ..Membership::default() }),
            settings,
        );
    }

    pub fn join(self: &Arc<Self>, wanted: &Summary, settings: &Settings) {
        let mut groups = GROUPS.lock();
        self.leave(&mut groups);
        if let Some(group) = groups.iter_mut().find(|group| group.key == wanted.key) {
            let other = group.members[0].membership.clone();
            self.add_to(
                group,
                Membership { member: fastrand::u64(..), leads: false, width: None, position: None, ..other },
                None,
                settings,
            );
        }
    }

    /// None leaves the group.
    pub fn restore(self: &Arc<Self>, membership: Option<Membership>, settings: &Settings) {
        let mut groups = GROUPS.lock();
        let before = self
            .place(&groups)
            .map(|(group, own)| (groups[group].key, groups[group].members[own].membership.member));
        self.leave(&mut groups);
        let Some(saved) = membership else { return };
        // An undo stays where it was. Otherwise the newest group is the project that is loading.
        let same = groups
            .iter()
            .position(|group| before.is_some_and(|(key, _)| key == group.key) && group.is_home_of(&saved));
        let with_room = || groups.iter().rposition(|group| group.is_home_of(&saved) && !group.has(&saved));
        let index =
            same.or_else(with_room).or_else(|| groups.iter().rposition(|group| group.is_home_of(&saved)));
        let Some(index) = index else {
            return self.add_to(groups.push_mut(Group::new(None)), saved, None, settings);
        };
        let group = &mut groups[index];
        let mut membership = Membership { group: group.members[0].membership.group, ..saved.clone() };
        let is_copy = group.has(&saved);
        if is_copy {
            membership.member =
                before.filter(|_| same.is_some()).map_or_else(|| fastrand::u64(..), |(_, own)| own);
        }
        let lineup = saved.lineup;
        self.add_to(group, membership, (is_copy && same.is_none()).then_some(saved), settings);
        if let Some(copy) = group.split_off_copies(lineup) {
            group.announce();
            groups.push_mut(copy).announce();
        }
    }

    fn add_to(
        self: &Arc<Self>,
        group: &mut Group,
        mut membership: Membership,
        copy_of: Option<Membership>,
        settings: &Settings,
    ) {
        let Membership { width, position, wrap, centre, height, .. } = membership;
        let shared = Arc::new(MemberShared::new([width, position, wrap, centre, height]));
        GroupSnapshot { own: Some(shared.clone()), ..GroupSnapshot::default() }.publish(settings);
        membership.leads &= group.leader().is_none();
        group.members.push(Member {
            membership,
            shared,
            handle: self.clone(),
            copy_of,
            joined: Instant::now(),
        });
        group.announce();
    }

    fn leave(&self, groups: &mut Vec<Group>) {
        let Some((index, own)) = self.place(groups) else { return };
        let group = &mut groups[index];
        let Member { membership, shared, .. } = group.members.remove(own);
        if membership.leads {
            for member in &group.members {
                for (held, last) in member.shared.held.iter().zip(&shared.controls) {
                    held.store(last.load(Relaxed), Relaxed);
                }
            }
        }
        group.quiz.take_if(|(member, _)| *member == membership.member);
        group.announce();
        groups.retain(|group| !group.members.is_empty());
        self.send(GroupSnapshot::default());
    }

    pub fn lead(&self) {
        self.with_group(|group, own| {
            for (index, member) in group.members.iter_mut().enumerate() {
                member.membership.leads = index == own;
            }
            group.announce();
        });
    }

    /// Gives the others a request for this member's quiz, unless one of theirs is playing.
    pub fn offer_quiz(&self, request: Option<PlaybackRequest>) {
        // Buffers are lent only to the audio thread of the instance that owns them.
        let request =
            request.map(|request| PlaybackRequest { looped: None, recorder: None, tap: None, ..request });
        self.with_group(|group, own| {
            let own = group.members[own].membership.member;
            if group.quiz.as_ref().map_or(request.is_some(), |(member, _)| *member == own) {
                group.quiz = request.map(|request| (own, request));
                group.announce();
            }
        });
    }
}
