use super::*;

#[test]
fn a_whole_drag_is_one_step() {
    let mut window = Window::open(Rig::new(""));
    let (pot, params) = (window.control("Width Pot").rect(), window.rig().session.project.params.clone());
    let path = [0.5, 0.6, 0.7, 0.9].map(|share| pot.lerp_inside(vec2(share, 0.5)));
    window.drag(&path, Modifiers::NONE);
    let dragged = params.settings().width;
    assert!(dragged > 45.0);
    for (button, width) in [("Undo", 30.0), ("Redo", dragged)] {
        window.click(button);
        assert_eq!(params.settings().width, width);
    }
}
