use super::*;

impl Window {
    fn width(&mut self) -> f32 {
        self.rig().session.project.params.settings().width
    }

    /// Checks that every change since the last call lay inside a gesture, and counts the gestures.
    pub(super) fn gestures(&mut self) -> usize {
        let (mut open, mut count) = (std::collections::HashSet::new(), 0);
        for (setting, gesture) in self.0.state().gestures.take() {
            match gesture {
                Gesture::Begin => assert!(open.insert(setting)),
                Gesture::Set(_) => assert!(open.contains(&setting)),
                Gesture::End => assert!(open.remove(&setting)),
            }
            count += usize::from(gesture == Gesture::End);
        }
        assert!(open.is_empty());
        count
    }
}

#[test]
fn the_pot_takes_drags_wheel_keys_typing_and_double_click() {
    let mut window = Window::open(Rig::new(""));
    let track = window.control("Width Pot").rect().shrink(12.0);
    let at = |width: f32| track.left_center() + vec2(track.width() * (width - 1.0) / 59.0, 0.0);
    window.drag(&[at(30.5), at(35.0), at(50.5)], Modifiers::NONE);
    assert!((window.width() - 50.0).abs() < 0.01, "the handle is taken without a jump");
    assert_eq!(window.gestures(), 1);
    window.drag(&[at(50.0), at(30.0)], Modifiers::SHIFT);
    assert!((window.width() - 48.0).abs() < 0.01);
    window.press(Key::ArrowLeft);
    assert_eq!(window.width(), 47.0);
    window.0.event(Event::MouseWheel {
        unit: egui::MouseWheelUnit::Line,
        delta: vec2(0.0, 2.0),
        modifiers: Modifiers::NONE,
        phase: egui::TouchPhase::Move,
        source: egui::MouseWheelSource::Unknown,
    });
    window.settle();
    assert_eq!(window.width(), 49.0);
    for (typed, width) in [("12,5°", 12.5), ("wide", 12.5), ("900", 12.5), ("60", 60.0)] {
        window.click("Width Pot value");
        window.enter(typed);
        assert_eq!(window.width(), width);
    }
    assert_eq!(window.gestures(), 5);
    window.0.run_steps(20);
    window.control("Width Pot").hover();
    for pressed in [true, false, true, false] {
        window.0.event(Event::PointerButton {
            pos: track.center(),
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        });
    }
    window.settle();
    assert_eq!(window.width(), 30.0);
    assert!(window.gestures() > 0);
}

#[test]
fn the_bar_is_dragged_and_the_rest_of_the_stage_is_not() {
    let mut window = Window::open(Rig::new("width=5"));
    let x = 8.0 + GAP + (SMALLEST.x - 3.0 * GAP - 292.0) / 2.0;
    let y = (80..400).step_by(10).map(|y| y as f32).find(|&y| {
        window.0.hover_at(Pos2::new(x, y));
        window.0.run_steps(2);
        window.words().contains("Width bar")
    });
    let top = Pos2::new(x - 20.0, y.unwrap() + 20.0);
    window.drag(&[top + vec2(0.0, 120.0), top + vec2(90.0, 120.0)], Modifiers::NONE);
    assert_eq!(window.gestures(), 0);
    window.drag(&[top, top + vec2(-60.0, 10.0), top + vec2(-130.0, 65.0)], Modifiers::NONE);
    assert!((45.0..55.0).contains(&window.width()), "{}", window.width());
    assert_eq!(window.gestures(), 1);
}

#[test]
fn closing_the_window_in_mid_drag_ends_the_gesture() {
    let mut window = Window::open(Rig::new(""));
    let handle = window.control("Width Pot").rect().center();
    window.0.hover_at(handle);
    window.0.drag_at(handle);
    window.0.run_steps(2);
    let Bench { rig, editor, gestures, .. } = window.0.state_mut();
    let params = rig.session.project.params.clone();
    editor.close(&mut rig.session, &Recorder(&params, gestures));
    assert_eq!(window.gestures(), 1);
}

#[test]
fn a_panic_in_a_frame_ends_the_gesture_that_is_under_way() {
    let (mut window, device) = (Window::open(Rig::new("")), crate::app::tests::FaultyDevice::default());
    let pos = window.control("Width Pot").rect().center();
    let modifiers = Modifiers::NONE;
    window.0.event(Event::PointerMoved(pos));
    window.0.event(Event::PointerButton { pos, button: PointerButton::Primary, pressed: true, modifiers });
    window.0.event(Event::PointerMoved(pos + vec2(40.0, 0.0)));
    window.0.run_steps(2);
    let context = window.0.ctx.clone();
    let Bench { rig, editor, gestures, .. } = window.0.state_mut();
    assert!(matches!(gestures.borrow()[..], [(_, Gesture::Begin), .., (_, Gesture::Set(_))]));
    device.0.store(true, std::sync::atomic::Ordering::Relaxed);
    rig.session.device = Some(Box::new(device));
    let params = rig.session.project.params.clone();
    let frame = |ui: &mut Ui| editor.show_or_recover(ui, &mut rig.session, &Recorder(&params, gestures));
    context.run_ui(Default::default(), frame).textures_delta.clear();
    assert!(rig.session.notice().unwrap().text.contains("met a fault"));
    assert_eq!(window.gestures(), 1);
}
