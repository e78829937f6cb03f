//! Instances that follow one Width Pot, within one process.
//!
//! A group is known by a random id and not by its name, so two projects never meet. A copy of an
//! open project has the same ids, so a member that is already there starts a group of its own.

mod member;

pub use member::{GroupSidechain, GroupSnapshot};

use super::playback_request::PlaybackRequest;
use crate::dsp::pan::SOURCES;
use crate::engine::Settings;
use member::MemberShared;
use parking_lot::Mutex;
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use triple_buffer::Input;

/// What a project keeps.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Membership {
    pub name: String,
    group: u64,
    member: u64,
    pub leads: bool,
    /// The width that it followed.
    width: Option<f32>,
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
}

struct Member {
    membership: Membership,
    shared: Arc<MemberShared>,
    handle: Arc<GroupHandle>,
}

struct Group {
    key: u64,
    /// Never empty.
    members: Vec<Member>,
    /// The member whose quiz plays, and what the others are to play.
    quiz: Option<(u64, PlaybackRequest)>,
}

static GROUPS: Mutex<Vec<Group>> = Mutex::new(Vec::new());

/// Joins and leaves groups for one instance, and tells its audio thread. It locks, after [`GROUPS`],
/// so it is never used on the audio thread.
pub struct GroupHandle(Mutex<(Input<GroupSnapshot>, GroupSnapshot)>);

impl Group {
    fn leader(&self) -> Option<&Member> {
        self.members.iter().find(|member| member.membership.leads)
    }

    fn announce(&self) {
        for Member { membership, shared, handle } in &self.members {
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
        Summary {
            key: self.key,
            name: self.members[0].membership.name.clone(),
            sources: std::array::from_fn(|index| {
                self.members.iter().filter(|member| source(member) == index).count()
            }),
            leader: self.leader().map(source),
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
            own.pot.store(settings.curve().degrees(settings.width), Relaxed);
            own.source.store(settings.source.single().unwrap_or(SOURCES), Relaxed);
        }
    }
}

impl GroupHandle {
    pub fn new(input: Input<GroupSnapshot>) -> Arc<Self> {
        Arc::new(Self(Mutex::new((input, GroupSnapshot::default()))))
    }

    fn send(&self, snapshot: GroupSnapshot) {
        let (input, sent) = &mut *self.0.lock();
        input.write(snapshot.clone());
        *sent = snapshot;
    }

    pub fn roster(&self) -> GroupSnapshot {
        self.0.lock().1.clone()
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
        self.with_group(|group, own| Membership {
            width: self.roster().followed_width(),
            ..group.members[own].membership.clone()
        })
    }

    pub fn create(self: &Arc<Self>, name: &str, settings: &Settings) {
        let [group, member] = [(); 2].map(|()| fastrand::u64(..));
        self.restore(
            Some(Membership { name: name.into(), group, member, leads: true, width: None }),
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
                Membership { member: fastrand::u64(..), leads: false, width: None, ..other },
                settings,
            );
        }
    }

    /// None leaves the group.
    pub fn restore(self: &Arc<Self>, membership: Option<Membership>, settings: &Settings) {
        let mut groups = GROUPS.lock();
        let before = self.place(&groups).map(|(group, _)| groups[group].key);
        self.leave(&mut groups);
        let Some(membership) = membership else { return };
        let has_room = |group: &Group| {
            let mut others = group.members.iter().map(|member| &member.membership);
            others.all(|other| other.group == membership.group && other.member != membership.member)
        };
        // An undo stays where it was. Otherwise the newest group is the project that is loading.
        let same = groups.iter().position(|group| Some(group.key) == before && has_room(group));
        let index = same.or_else(|| groups.iter().rposition(has_room)).unwrap_or_else(|| {
            groups.push(Group { key: fastrand::u64(..), members: Vec::new(), quiz: None });
            groups.len() - 1
        });
        self.add_to(&mut groups[index], membership, settings);
    }

    fn add_to(self: &Arc<Self>, group: &mut Group, mut membership: Membership, settings: &Settings) {
        let shared = Arc::new(MemberShared::new(membership.width.map(|width| width.clamp(1.0, 60.0))));
        GroupSnapshot { own: Some(shared.clone()), ..GroupSnapshot::default() }.publish(settings);
        membership.leads &= group.leader().is_none();
        group.members.push(Member { membership, shared, handle: self.clone() });
        group.announce();
    }

    fn leave(&self, groups: &mut Vec<Group>) {
        let Some((index, own)) = self.place(groups) else { return };
        let group = &mut groups[index];
        let Member { membership, shared, .. } = group.members.remove(own);
        if membership.leads {
            for member in &group.members {
                member.shared.held.store(shared.pot.load(Relaxed), Relaxed);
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
