//! What every view works with.

use super::bindings::Bindings;
use super::dialog::Dialog;
use crate::app::{Command, Edit, Session};
use std::cell::RefCell;

/// One frame's view of the session. It can be read, and is changed only by [`Self::send`].
pub struct Scene<'a> {
    pub session: &'a Session,
    pub params: Bindings<'a>,
    pub dialog: &'a mut Dialog,
    /// Since the last frame.
    pub seconds: f32,
    pub commands: RefCell<Vec<Command>>,
}

impl Scene<'_> {
    /// It is applied once the frame is drawn.
    pub fn send(&self, command: Command) {
        self.commands.borrow_mut().push(command);
    }

    pub fn edit(&self, edit: Edit) {
        self.send(Command::Edit(edit));
    }
}
