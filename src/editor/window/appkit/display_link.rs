//! A display link for macOS 13 and older. baseview 0.4.2 asks its view for one with a method that came
//! with macOS 14, and an unknown method ends the host.

use baseview::WindowContext;
use objc2::encode::Encoding;
use objc2::rc::Retained;
use objc2::runtime::{AnyObject, Imp, NSObject, Sel};
use objc2::{AnyThread, DefinedClass, class, define_class, msg_send, sel};

const FRAME_SECONDS: f64 = 1.0 / 60.0;

/// Adds the method where it is missing. Call it while the window is built, which is before baseview
/// asks.
pub fn provide(window: &WindowContext) -> std::io::Result<()> {
    let refusal = || std::io::Error::other("the editor cannot be drawn on this version of macOS");
    let (view, selector) = (super::view(window).ok_or_else(refusal)?, sel!(displayLinkWithTarget:selector:));
    if !view.class().responds_to(selector) {
        // SAFETY: the arguments are those of `Method`.
        unsafe {
            let method = std::mem::transmute::<Method, Imp>(display_link);
            super::add_method::<*mut AnyObject>(&view, selector, method, &[Encoding::Object, Encoding::Sel]);
        }
    }
    if view.class().responds_to(selector) { Ok(()) } else { Err(refusal()) }
}

type Method = extern "C-unwind" fn(&AnyObject, Sel, &AnyObject, Sel) -> *mut TimerLink;

extern "C-unwind" fn display_link(_: &AnyObject, _: Sel, target: &AnyObject, action: Sel) -> *mut TimerLink {
    // SAFETY: the types are Foundation's. Like a display link, a timer retains its target until it is
    // invalidated, and passes itself to the action, which baseview does not look at.
    let link: Retained<TimerLink> = unsafe {
        let timer: Retained<AnyObject> = msg_send![
            class!(NSTimer),
            timerWithTimeInterval: FRAME_SECONDS,
            target: target,
            selector: action,
            userInfo: None::<&AnyObject>,
            repeats: true,
        ];
        msg_send![super(TimerLink::alloc().set_ivars(timer)), init]
    };
    Retained::autorelease_return(link)
}

define_class!(
    /// The three methods of CADisplayLink that baseview calls, on an NSTimer. For the main thread.
    // SAFETY: NSObject asks nothing of a subclass, and the types below are Foundation's.
    #[unsafe(super(NSObject))]
    #[ivars = Retained<AnyObject>]
    struct TimerLink;

    impl TimerLink {
        #[unsafe(method(addToRunLoop:forMode:))]
        fn add_to_run_loop(&self, run_loop: &AnyObject, mode: &AnyObject) {
            unsafe { msg_send![run_loop, addTimer: &**self.ivars(), forMode: mode] }
        }

        #[unsafe(method(setPaused:))]
        fn set_paused(&self, paused: bool) {
            unsafe {
                let date: Retained<AnyObject> = if paused {
                    msg_send![class!(NSDate), distantFuture]
                } else {
                    msg_send![class!(NSDate), dateWithTimeIntervalSinceNow: FRAME_SECONDS]
                };
                msg_send![&**self.ivars(), setFireDate: &*date]
            }
        }

        #[unsafe(method(invalidate))]
        fn invalidate(&self) {
            unsafe { msg_send![&**self.ivars(), invalidate] }
        }
    }
);
