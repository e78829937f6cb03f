//! Widgets tied to the host's parameters.

use super::widgets::control::{Control, Gesture};
use super::widgets::select::Select;
use super::widgets::slider::{self, Readout};
use super::widgets::switch::switch;
use super::widgets::{layout, text};
use crate::app::Session;
use crate::engine::{Range, Setting, Settings};
use crate::plugin::Automation;
use egui::{FontId, Rect, Ui};
use std::cell::RefCell;

/// The parameters as they stand in this frame, and the way to change them.
pub struct Bindings<'a> {
    pub settings: Settings,
    defaults: Settings,
    pub host: &'a dyn Automation,
    /// The settings whose gestures have begun and not yet ended. One drag can move two.
    touched: &'a RefCell<Vec<Setting>>,
}

impl<'a> Bindings<'a> {
    pub fn new(session: &Session, host: &'a dyn Automation, touched: &'a RefCell<Vec<Setting>>) -> Self {
        Self {
            settings: session.project.settings(),
            defaults: session.project.params.defaults,
            host,
            touched,
        }
    }

    /// Ends the gestures that are under way, even if their widget has gone.
    pub fn release(&self) {
        self.touched.take().into_iter().for_each(|setting| self.host.end(setting));
    }

    pub fn change(&self, setting: Setting, plain: f32) {
        self.release();
        self.host.change(setting, plain);
    }

    pub fn control(&self, setting: Setting, step: f32) -> Control<'_> {
        let on_gesture = move |gesture| match gesture {
            Gesture::Begin if self.touched.borrow().contains(&setting) => {}
            Gesture::Begin => {
                self.touched.borrow_mut().push(setting);
                self.host.begin(setting);
            }
            Gesture::Set(value) if self.touched.borrow().contains(&setting) => self.host.set(setting, value),
            Gesture::Set(value) => self.change(setting, value),
            Gesture::End => self
                .touched
                .borrow_mut()
                .extract_if(.., |own| *own == setting)
                .for_each(|own| self.host.end(own)),
        };
        Control {
            name: setting.name(),
            value: self.settings.get(setting),
            bounds: setting.bounds(),
            default: self.defaults.get(setting),
            step,
            fine_step: step / 10.0,
            on_gesture: Some(Box::new(on_gesture)),
            ..Control::fixed("", 0.0)
        }
    }

    fn text(setting: Setting, value: f32, step: f32) -> String {
        match setting.range() {
            _ if setting.is_off(value) => "Off".into(),
            Range::Number { unit, .. } if step > 1.0 => format!("{value:.0}{unit}"),
            Range::Number { min, unit, .. } => text::amount(value, min, step, unit),
            Range::Choice { .. } => setting.write(value),
        }
    }

    pub fn slider(&self, ui: &mut Ui, setting: Setting, step: f32, tip: &str) {
        self.slider_of(ui, setting, self.control(setting, step), tip);
    }

    /// For a control that differs from the parameter's own.
    pub fn slider_of(&self, ui: &mut Ui, setting: Setting, mut control: Control, tip: &str) {
        let readout = Readout {
            text: Self::text(setting, control.value, control.step),
            read: &|text| setting.typed(text),
        };
        slider::slider(ui, &mut control, readout, tip);
    }

    /// The number alone, to be clicked and typed.
    pub fn value(&self, ui: &mut Ui, setting: Setting, step: f32, rect: Rect, font: FontId) {
        let readout = Readout {
            text: Self::text(setting, self.settings.get(setting), step),
            read: &|text| setting.typed(text),
        };
        slider::typed_value(ui, &mut self.control(setting, step), rect, font, readout);
    }

    pub fn select(&self, ui: &mut Ui, setting: Setting, select: Select) {
        let Range::Choice { labels, .. } = setting.range() else { return };
        let present = self.settings.get(setting) as usize;
        if let Some(index) = select.pick(ui, &present, 0..labels.len(), |&index| labels[index].into()) {
            self.change(setting, index as f32);
        }
    }

    /// For a choice between "on" and "off".
    pub fn switch(&self, ui: &mut Ui, setting: Setting, name: &str, tip: &str) {
        let value = self.settings.get(setting);
        if switch(ui, name, setting.typed("on") == Some(value), tip) {
            self.change(setting, 1.0 - value);
        }
    }

    /// A named row with a drop-down list.
    pub fn choice(&self, ui: &mut Ui, setting: Setting, name: &str, tip: &str) {
        layout::row(ui, name, |ui| {
            self.select(ui, setting, Select { name, tip, width: layout::CONTROL_WIDTH })
        });
    }
}
