//! The app's menu bar, and its way to quit.

use objc2::rc::Retained;
use objc2::runtime::{NSObject, NSObjectProtocol, ProtocolObject, Sel};
use objc2::{DefinedClass, MainThreadMarker, MainThreadOnly, define_class, msg_send, sel};
use objc2_app_kit::{NSApplication, NSApplicationDelegate, NSMenu};
use objc2_foundation::{NSNotification, NSString};

define_class!(
    // SAFETY: NSObject asks nothing of a subclass, and the types below are those of the protocol.
    #[unsafe(super(NSObject))]
    #[thread_kind = MainThreadOnly]
    #[ivars = Box<dyn Fn()>]
    pub struct Delegate;

    unsafe impl NSObjectProtocol for Delegate {}

    unsafe impl NSApplicationDelegate for Delegate {
        /// Started from a terminal, the window would stay behind it.
        #[unsafe(method(applicationDidFinishLaunching:))]
        fn did_finish_launching(&self, _: &NSNotification) {
            #[expect(deprecated, reason = "its successor needs macOS 14")]
            NSApplication::sharedApplication(self.mtm()).activateIgnoringOtherApps(true);
        }

        #[unsafe(method(applicationWillTerminate:))]
        fn will_terminate(&self, _: &NSNotification) {
            self.ivars()();
        }
    }
);

/// Its title, its action, and its key with Cmd.
type Item = (&'static str, Sel, &'static str);

/// Cmd-Q, the Dock and logging out all end the process without returning to Rust. They call `before_quitting` first, for as
/// long as the result is kept.
pub fn install(before_quitting: impl Fn() + 'static) -> Option<Retained<Delegate>> {
    let main_thread = MainThreadMarker::new()?;
    let menus: [(&str, &[Item]); 2] = [
        (
            "Widthpot",
            &[
                ("About Widthpot", sel!(orderFrontStandardAboutPanel:), ""),
                ("Hide Widthpot", sel!(hide:), "h"),
                ("Quit Widthpot", sel!(terminate:), "q"),
            ],
        ),
        ("Window", &[("Minimise", sel!(performMiniaturize:), "m"), ("Close", sel!(performClose:), "w")]),
    ];
    let add = |menu: &NSMenu, title, action, key| {
        let [title, key] = [title, key].map(NSString::from_str);
        // SAFETY: each action is one that NSApplication or NSWindow has.
        unsafe { menu.addItemWithTitle_action_keyEquivalent(&title, action, &key) }
    };
    let bar = NSMenu::new(main_thread);
    for (title, items) in menus {
        let menu = NSMenu::initWithTitle(NSMenu::alloc(main_thread), &NSString::from_str(title));
        items.iter().for_each(|&(title, action, key)| drop(add(&menu, title, Some(action), key)));
        add(&bar, title, None, "").setSubmenu(Some(&menu));
    }
    let before_quitting: Box<dyn Fn()> = Box::new(before_quitting);
    // SAFETY: this is NSObject's `init`.
    let delegate: Retained<Delegate> =
        unsafe { msg_send![super(Delegate::alloc(main_thread).set_ivars(before_quitting)), init] };
    let app = NSApplication::sharedApplication(main_thread);
    app.setMainMenu(Some(&bar));
    app.setDelegate(Some(ProtocolObject::from_ref(&*delegate)));
    Some(delegate)
}
