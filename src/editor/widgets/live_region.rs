//! What a screen reader says without being asked.

use egui::accesskit::{Live, Rect, Role};
use egui::{Id, Ui};

/// Sentences, each with what it is about.
type Sentences = Vec<(Id, String)>;

fn id() -> Id {
    Id::unique("live region")
}

/// Whether a screen reader has asked for the window's contents.
pub fn is_read(ui: &Ui) -> bool {
    ui.has_accesskit_node(egui::accesskit_root_id())
}

/// Call it in every frame in which `sentence` holds. It is said once, and again if `topic` changes.
pub fn announce(ui: &Ui, topic: Id, sentence: &str) {
    if is_read(ui) {
        let stop = if sentence.ends_with(['.', '?']) { "" } else { "." };
        let entry = (topic, format!("{sentence}{stop}"));
        ui.data_mut(|data| data.get_temp_mut_or_default::<Sentences>(id()).push(entry));
    }
}

/// Joins each frame's new sentences, on the window's thread. Several regions would be read in no
/// fixed order, and cut each other short.
#[derive(Default)]
pub struct LiveRegion {
    known: Sentences,
    /// What `text` was made of.
    said: Sentences,
    text: String,
    was_read: bool,
}

impl egui::Plugin for LiveRegion {
    fn debug_name(&self) -> &'static str {
        "live region"
    }

    fn on_end_pass(&mut self, ui: &mut Ui) {
        let present = ui.data_mut(|data| data.remove_temp::<Sentences>(id())).unwrap_or_default();
        // What a screen reader finds in its first tree does not count as news.
        if !std::mem::replace(&mut self.was_read, is_read(ui)) {
            *self = Self { was_read: self.was_read, ..Self::default() };
            return;
        }
        let new: Sentences = present.iter().filter(|entry| !self.known.contains(entry)).cloned().collect();
        let news = new.iter().map(|(_, sentence)| sentence.as_str()).collect::<Vec<_>>().join(" ");
        if !news.is_empty() {
            // Only a change is read out.
            self.text = if news == self.text { news + " " } else { news };
            self.said = new;
        } else if !self.said.iter().all(|entry| present.contains(entry)) {
            // Or a message would still be found there after its cause has gone.
            self.text.clear();
        }
        self.known = present;
        if !self.text.is_empty() {
            ui.accesskit_node_builder(id(), |node| {
                node.set_role(Role::Status);
                node.set_live(Live::Polite);
                node.set_label(self.text.as_str());
                node.set_bounds(Rect::new(0.0, 0.0, 1.0, 1.0));
            });
        }
    }
}
