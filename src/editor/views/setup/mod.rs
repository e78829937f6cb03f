//! The Setup view: one page for each subject.

mod bus;
mod camera;
mod card;
mod correction;
mod find_head;
mod group;
pub mod headphones;
mod listener;
pub mod material;
mod outputs;
mod room;
mod scale;
mod tracking;

use crate::app::{Command, Page};
use crate::editor::Scene;
use crate::editor::theme::{GAP, ROW};
use crate::editor::widgets::layout;
use egui::{Rect, Ui};

pub const PAGES: [(Page, &str, &str); 9] = [
    (Page::Material, "Material", "Your own audio, its stems and its loop"),
    (Page::Outputs, "Outputs", "Which output feeds what, a test noise, and trims"),
    (Page::Headphones, "Head and room", "The head and the room that you listen through"),
    (Page::Correction, "Headphone EQ", "A correction for your own headphones"),
    (Page::Listener, "Listener", "Where you sit, and an image that holds still"),
    (Page::Tracking, "Tracking", "Follow your head with a camera or a tracker"),
    (Page::Scale, "Scale", "How wide each place of the pot sounds, and the taper"),
    (Page::Group, "Group", "Link five tracks to one Width Pot"),
    (Page::SoundCard, "Sound card", "The device, its rate and its buffer"),
];

pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene) {
    let (tabs, rect) = rect.split_top_bottom_at_y(rect.top() + ROW + GAP / 2.0);
    let absent = if scene.session.device.is_some() { Page::Group } else { Page::SoundCard };
    let pages: Vec<_> = PAGES.into_iter().filter(|page| page.0 != absent).collect();
    let mut page = scene.session.interface.page;
    layout::tabs(ui, "pages", tabs.with_max_y(tabs.top() + ROW), &pages, &mut page);
    if page != scene.session.interface.page {
        scene.send(Command::ShowPage(page));
    }
    match scene.session.interface.page {
        Page::Correction => correction::show(ui, rect, scene),
        Page::Listener => listener::show(ui, rect, scene),
        Page::Tracking => tracking::show(ui, rect, scene),
        Page::Scale => scale::show(ui, rect, scene),
        Page::Outputs => outputs::show(ui, rect, scene),
        Page::Group => group::show(ui, rect, scene),
        Page::SoundCard => card::show(ui, rect, scene),
        Page::Material => material::show(ui, rect, scene),
        Page::Headphones => match scene.session.playback.head_finder.search() {
            Some(search) => find_head::show(ui, rect, scene, search),
            None => headphones::show(ui, rect, scene),
        },
    }
}
