//! The ways to set a number, shared by everything that can be dragged.

use crate::engine::panning::taper::Curve;
use egui::accesskit::{Action, ActionData};
use egui::{Event, EventFilter, Key, MouseWheelUnit, Pos2, Response, Ui, WidgetInfo};

/// How much slower a drag with Shift is.
const FINE: f32 = 0.1;
/// Points that a touchpad scrolls for one step.
const POINTS_PER_STEP: f32 = 24.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gesture {
    Begin,
    Set(f32),
    End,
}

pub struct Control<'a> {
    pub name: &'a str,
    pub value: f32,
    pub bounds: (f32, f32),
    pub default: f32,
    /// How far an arrow key or a notch of the wheel moves it.
    pub step: f32,
    /// With Shift.
    pub fine_step: f32,
    /// If there are any, the arrows and the wheel go from one to the next.
    pub detents: &'a [f32],
    /// How the values lie along a track.
    pub curve: Curve,
    /// None shows the value and takes no input.
    pub on_gesture: Option<Box<dyn FnMut(Gesture) + 'a>>,
}

#[derive(Clone, Copy)]
struct Drag {
    value: f32,
    pointer: f32,
}

impl<'a> Control<'a> {
    /// A width in whole degrees that takes no input.
    pub fn fixed(name: &'a str, value: f32) -> Self {
        Self {
            name,
            value,
            bounds: (1.0, 60.0),
            default: 30.0,
            step: 1.0,
            fine_step: 1.0,
            detents: &[],
            curve: Curve::STRAIGHT,
            on_gesture: None,
        }
    }

    pub fn is_enabled(&self) -> bool {
        self.on_gesture.is_some()
    }

    pub fn sense(&self) -> egui::Sense {
        if self.is_enabled() { egui::Sense::click_and_drag() } else { egui::Sense::hover() }
    }

    fn send(&mut self, mut gesture: Gesture) {
        if let Gesture::Set(value) = &mut gesture {
            *value = value.clamp(self.bounds.0, self.bounds.1);
            self.value = *value;
        }
        if let Some(send) = &mut self.on_gesture {
            send(gesture);
        }
    }

    /// A whole gesture at once.
    pub fn set(&mut self, value: f32) {
        [Gesture::Begin, Gesture::Set(value), Gesture::End]
            .into_iter()
            .for_each(|gesture| self.send(gesture));
    }

    fn nudge(&mut self, steps: f32, fine: bool) {
        let step = if fine { self.fine_step } else { self.step };
        let detent = (self.detents.partition_point(|&detent| detent < self.value) as f32 + steps) as usize;
        if steps != 0.0 {
            let detent = self.detents.get(detent).or(self.detents.last()).copied();
            self.set(detent.unwrap_or(((self.value / step).round() + steps) * step));
        }
    }

    /// Handles drag, double-click, wheel and arrows on `response`. `value_at` gives the value under
    /// the pointer, and a press within `grip` of the present value takes hold without a jump.
    pub fn interact(&mut self, ui: &Ui, response: &Response, grip: f32, value_at: impl Fn(Pos2) -> f32) {
        response.widget_info(|| WidgetInfo::slider(self.is_enabled(), self.value.into(), self.name));
        if self.is_enabled() && !self.drag(ui, response, grip, value_at) {
            self.wheel_and_arrows(ui, response, ui.input(|input| input.modifiers.shift));
        }
        self.serve_screen_reader(ui, response);
    }

    fn serve_screen_reader(&mut self, ui: &Ui, response: &Response) {
        ui.accesskit_node_builder(response.id, |node| {
            node.set_min_numeric_value(self.bounds.0.into());
            node.set_max_numeric_value(self.bounds.1.into());
            if self.is_enabled() {
                for action in [Action::Increment, Action::Decrement, Action::SetValue] {
                    node.add_action(action);
                }
            }
        });
        if !self.is_enabled() {
            return;
        }
        let count =
            |action| ui.input(|input| input.num_accesskit_action_requests(response.id, action)) as f32;
        self.nudge(count(Action::Increment) - count(Action::Decrement), false);
        let wanted = ui.input(|input| {
            input.accesskit_action_requests(response.id, Action::SetValue).last()?.data.clone()
        });
        if let Some(ActionData::NumericValue(value)) = wanted
            && value.is_finite()
        {
            self.set(value as f32);
        }
    }

    /// Only drag and double-click, so that two controls can share a `response`. True during a drag.
    pub fn drag(&mut self, ui: &Ui, response: &Response, grip: f32, value_at: impl Fn(Pos2) -> f32) -> bool {
        if !self.is_enabled() {
            return false;
        }
        let id = response.id.with(self.name);
        let fine = ui.input(|input| input.modifiers.shift);
        let mut drag = ui.data(|data| data.get_temp::<Drag>(id));
        let held = response.is_pointer_button_down_on() && ui.input(|input| input.pointer.primary_down());
        if let Some(pointer) = response
            .interact_pointer_pos()
            .filter(|_| held || drag.is_some() || response.clicked())
            .map(&value_at)
        {
            let before = drag.unwrap_or_else(|| {
                self.send(Gesture::Begin);
                response.request_focus();
                let pointer = ui.input(|input| input.pointer.press_origin()).map_or(pointer, &value_at);
                Drag {
                    value: if fine || (pointer - self.value).abs() < grip { self.value } else { pointer },
                    pointer,
                }
            });
            let value = before.value + (pointer - before.pointer) * if fine { FINE } else { 1.0 };
            if drag.is_none() || value != before.value {
                self.send(Gesture::Set(value));
            }
            drag = Some(Drag { value, pointer });
        }
        if let Some(drag) = drag.filter(|_| held) {
            ui.data_mut(|data| data.insert_temp(id, drag));
        } else if drag.is_some() {
            ui.data_mut(|data| data.remove::<Drag>(id));
            self.send(Gesture::End);
        }
        if response.double_clicked() {
            self.set(self.default);
        }
        drag.is_some()
    }

    fn wheel_and_arrows(&mut self, ui: &Ui, response: &Response, fine: bool) {
        if response.hovered() {
            let turn = |event: &Event| match event {
                Event::MouseWheel { unit: MouseWheelUnit::Point, delta, .. } => {
                    (delta.x + delta.y) / POINTS_PER_STEP
                }
                Event::MouseWheel { delta, .. } => delta.x + delta.y,
                _ => 0.0,
            };
            let turned: f32 = ui.input_mut(|input| {
                // So that a list around the control does not scroll as well.
                input.smooth_scroll_delta = egui::Vec2::ZERO;
                input.events.iter().map(turn).sum()
            });
            let steps = ui.data_mut(|data| {
                let rest = data.get_temp_mut_or_default::<f32>(response.id);
                let steps = (*rest + turned).trunc();
                *rest += turned - steps;
                steps
            });
            self.nudge(steps, fine);
        }
        if response.has_focus() {
            let filter =
                EventFilter { horizontal_arrows: true, vertical_arrows: true, ..EventFilter::default() };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
            let presses = |keys: [Key; 2]| {
                ui.input(|input| input.num_presses(keys[0]) + input.num_presses(keys[1])) as f32
            };
            self.nudge(
                presses([Key::ArrowRight, Key::ArrowUp]) - presses([Key::ArrowLeft, Key::ArrowDown]),
                fine,
            );
        }
    }
}
