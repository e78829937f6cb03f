//! Uses the editor as a person would, by the names that a screen reader sees.

mod access;
mod announcements;
#[cfg(unix)]
mod camera;
mod class;
mod compare;
mod controls;
mod course;
mod drills;
mod drops;
mod first_round;
mod height;
mod image;
mod listener;
mod mix;
mod presets;
mod progress;
mod quiz;
mod restore;
mod setup;
mod soak;
mod solo;
mod surround;

use super::theme::GAP;
use super::*;
use crate::app::tests::Rig;
use crate::app::{Command, HeadChange, Session, View};
use crate::engine::Setting;
use crate::plugin::Automation;
use egui::{Event, Key, Modifiers, PointerButton, Pos2};
use egui::{Ui, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};
use std::cell::RefCell;
use widgets::control::Gesture;

pub struct Bench {
    rig: Rig,
    editor: Editor,
    gestures: RefCell<Vec<(Setting, Gesture)>>,
    /// So that what is drawn does not depend on the speed of another thread.
    waits_for_forecasts: bool,
}

/// Notes what a host would be told.
struct Recorder<'a>(&'a crate::plugin::Parameters, &'a RefCell<Vec<(Setting, Gesture)>>);

impl Automation for Recorder<'_> {
    fn begin(&self, setting: Setting) {
        self.1.borrow_mut().push((setting, Gesture::Begin));
    }

    fn set(&self, setting: Setting, plain: f32) {
        self.1.borrow_mut().push((setting, Gesture::Set(plain)));
        self.0.set(setting, plain);
    }

    fn end(&self, setting: Setting) {
        self.1.borrow_mut().push((setting, Gesture::End));
    }

    fn set_bypass(&self, on: bool) {
        self.0.set_bypass(on);
    }
}

pub struct Window(Harness<'static, Bench>);

impl Window {
    fn open(rig: Rig) -> Self {
        let bench =
            Bench { rig, editor: Editor::default(), gestures: RefCell::default(), waits_for_forecasts: true };
        let show = |ui: &mut Ui, bench: &mut Bench| {
            let params = bench.rig.session.project.params.clone();
            bench.editor.show(ui, &mut bench.rig.session, &Recorder(&params, &bench.gestures));
            if bench.waits_for_forecasts {
                bench.rig.finish_forecast();
            }
            // A host that keeps running.
            bench.rig.processor.process(&mut [], Default::default());
        };
        let builder = Harness::builder()
            .with_size(SMALLEST + vec2(16.0, 16.0))
            .with_step_dt(0.04)
            .with_context_setup(set_up);
        Self(builder.build_ui_state(show, bench))
    }

    fn rig(&mut self) -> &mut Rig {
        &mut self.0.state_mut().rig
    }

    fn settle(&mut self) {
        self.0.run_steps(2);
        self.rig().settle();
        self.0.run_steps(3);
    }

    /// The control of that name, and not the words beside it.
    fn control<'a>(&'a self, name: &'a str) -> egui_kittest::Node<'a> {
        let mut found = self
            .0
            .query_all_by_label(name)
            .filter(|node| node.accesskit_node().role() != egui::accesskit::Role::Label);
        found.next_back().unwrap_or_else(|| panic!("no control \"{name}\" among {}", self.words()))
    }

    fn click(&mut self, name: &str) {
        self.control(name).scroll_to_me();
        self.0.run_steps(9);
        self.control(name).click();
        self.settle();
    }

    fn pick(&mut self, list: &str, item: &str) {
        self.click(list);
        self.click(item);
    }

    /// Opens the section of Progress whose title starts so.
    fn open_section(&mut self, start: &str) {
        self.clicks(&["Progress", "Section"]);
        let names = self.0.root().children_recursive().filter_map(|node| node.accesskit_node().label());
        let name = names.filter(|name| name.starts_with(start)).last().expect(start);
        self.click(&name);
    }

    fn press(&mut self, key: Key) {
        self.0.key_press(key);
        self.settle();
    }

    /// Types into whatever has the focus, and presses Enter.
    fn enter(&mut self, text: &str) {
        self.0.event(Event::Text(text.into()));
        self.press(Key::Enter);
    }

    fn drag(&mut self, path: &[Pos2], modifiers: Modifiers) {
        let button =
            |pos, pressed| Event::PointerButton { pos, button: PointerButton::Primary, pressed, modifiers };
        self.0.event(Event::ModifiersChanged(modifiers));
        self.0.event(Event::PointerMoved(path[0]));
        self.0.event(button(path[0], true));
        path.iter().for_each(|&point| self.0.event(Event::PointerMoved(point)));
        self.0.event(button(path[path.len() - 1], false));
        self.0.event(Event::ModifiersChanged(Modifiers::NONE));
        self.settle();
    }

    /// Everything that can be read, one name or value a line.
    fn words(&self) -> String {
        let nodes = self.0.root().children_recursive().map(|node| node.accesskit_node());
        nodes.flat_map(|node| [node.label(), node.value()]).flatten().collect::<Vec<_>>().join("\n")
    }

    fn clicks(&mut self, names: &[&str]) {
        names.iter().for_each(|name| self.click(name));
    }

    /// For what another thread is working out.
    #[track_caller]
    fn wait_for(&mut self, text: &str) {
        for _ in 0..3000 {
            if self.words().contains(text) {
                return;
            }
            std::thread::sleep(std::time::Duration::from_millis(10));
            self.0.run_steps(1);
        }
        self.expect(text);
    }

    #[track_caller]
    fn expect(&self, text: &str) {
        assert!(self.words().contains(text), "no \"{text}\" in:\n{}", self.words());
    }

    /// All that the graphics card is given, and all that a screen reader is.
    fn appearance(&self) -> String {
        let meshes = self.0.ctx.tessellate(self.0.output().shapes.clone(), 1.0);
        let atlas = self.0.ctx.fonts(|fonts| fonts.image());
        let ink: u64 = (1..).zip(&atlas.pixels).map(|(place, pixel)| place * u64::from(pixel.a())).sum();
        format!("{meshes:?} {ink} {:?}", self.0.root())
    }
}
