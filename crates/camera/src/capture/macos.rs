//! AVFoundation, by calls that macOS 11 has too.
// SAFETY, for all below: the calls are those of Apple's guide to a capture session, in its order and with live objects.

use super::{Fault, from_bgra};
use crate::Picture;
use anyhow::{Context, Result, ensure};
use block2::RcBlock;
use dispatch2::DispatchQueue;
use objc2::rc::Retained;
use objc2::runtime::{AnyObject, Bool, ProtocolObject};
use objc2::{AnyThread, DefinedClass, define_class, msg_send};
use objc2_av_foundation::*;
use objc2_core_media::CMSampleBuffer;
use objc2_core_video::*;
use objc2_foundation::{NSDictionary, NSNumber, NSObject, NSObjectProtocol, NSString};
use std::ffi::{CString, OsString, c_int};
use std::os::unix::ffi::OsStringExt;
use std::ptr::null_mut;
use std::sync::mpsc::{Receiver, SyncSender, channel, sync_channel};
use std::time::Duration;

pub const HOW_TO_ALLOW: &str = "Allow it in System Settings › Privacy & Security › Camera";
const PATIENCE: Duration = Duration::from_secs(10);

/// Returns only in the new process, or if there can be none. The function has no header, but Chromium and LLDB rely on it.
pub fn disclaim() {
    const MARK: &str = "WIDTHPOT_DISCLAIMED";
    type Disclaim = unsafe extern "C" fn(*mut libc::posix_spawnattr_t, c_int) -> c_int;
    let function =
        unsafe { libc::dlsym(libc::RTLD_DEFAULT, c"responsibility_spawnattrs_setdisclaim".as_ptr()) };
    let (Ok(program), None, false) = (std::env::current_exe(), std::env::var_os(MARK), function.is_null())
    else {
        return;
    };
    let in_c = |text: OsString| CString::new(text.into_vec()).unwrap_or_default().into_raw();
    let variables = std::env::vars_os().chain([(MARK.into(), "1".into())]);
    let variables = variables.map(|(name, value)| OsString::from_iter([name, "=".into(), value]));
    let variables = Vec::from_iter(variables.map(in_c).chain([null_mut()]));
    let arguments = Vec::from_iter(std::env::args_os().map(in_c).chain([null_mut()]));
    // SAFETY: both lists end with a null, and their strings are never freed.
    unsafe {
        let mut options = null_mut();
        libc::posix_spawnattr_init(&mut options);
        libc::posix_spawnattr_setflags(&mut options, libc::POSIX_SPAWN_SETEXEC as _);
        std::mem::transmute::<*mut libc::c_void, Disclaim>(function)(&mut options, 1);
        libc::posix_spawn(
            null_mut(),
            in_c(program.into()),
            null_mut(),
            &options,
            arguments.as_ptr(),
            variables.as_ptr(),
        );
    }
}

fn video() -> Result<&'static AVMediaType> {
    unsafe { AVMediaTypeVideo }.context(Fault::Missing)
}

#[expect(deprecated, reason = "its successor needs a constant for USB cameras that came with macOS 14")]
pub fn devices() -> Result<Vec<(String, Retained<AVCaptureDevice>)>> {
    let all = unsafe { AVCaptureDevice::devicesWithMediaType(video()?) };
    // A closed laptop's camera is suspended.
    let awake = all.iter().filter(|device| !unsafe { device.isSuspended() });
    Ok(awake.map(|device| (unsafe { device.localizedName() }.to_string(), device)).collect())
}

define_class!(
    #[unsafe(super(NSObject))]
    #[name = "WidthpotPictureSink"]
    #[ivars = SyncSender<Result<Picture>>]
    struct Sink;

    unsafe impl NSObjectProtocol for Sink {}

    unsafe impl AVCaptureVideoDataOutputSampleBufferDelegate for Sink {
        #[unsafe(method(captureOutput:didOutputSampleBuffer:fromConnection:))]
        fn take(&self, _output: &AVCaptureOutput, sample: &CMSampleBuffer, _connection: &AVCaptureConnection) {
            if let Some(picture) = picture_in(sample) {
                drop(self.ivars().try_send(picture));
            }
        }
    }
);

fn picture_in(sample: &CMSampleBuffer) -> Option<Result<Picture>> {
    let (buffer, reading) = (unsafe { sample.image_buffer() }?, CVPixelBufferLockFlags::ReadOnly);
    if unsafe { CVPixelBufferLockBaseAddress(&buffer, reading) } != kCVReturnSuccess {
        return None;
    }
    let (start, stride) = (CVPixelBufferGetBaseAddress(&buffer), CVPixelBufferGetBytesPerRow(&buffer));
    let size = [CVPixelBufferGetWidth(&buffer), CVPixelBufferGetHeight(&buffer)];
    // SAFETY: the buffer is locked, and has so many rows.
    let bytes =
        (!start.is_null()).then(|| unsafe { std::slice::from_raw_parts(start.cast(), stride * size[1]) });
    let picture = bytes.map(|bytes| from_bgra(bytes, size, stride as isize));
    unsafe { CVPixelBufferUnlockBaseAddress(&buffer, reading) };
    picture
}

pub struct Stream {
    session: Retained<AVCaptureSession>,
    /// The session does not keep it alive.
    _sink: Retained<Sink>,
    pictures: Receiver<Result<Picture>>,
}

impl Stream {
    pub fn open(device: Retained<AVCaptureDevice>) -> Result<Self> {
        let ((answer, answered), (sender, pictures)) = (channel(), sync_channel(1));
        unsafe {
            // It asks the user only the first time.
            let handler = RcBlock::new(move |is_allowed: Bool| _ = answer.send(is_allowed.as_bool()));
            AVCaptureDevice::requestAccessForMediaType_completionHandler(video()?, &handler);
            ensure!(answered.recv() == Ok(true), Fault::Forbidden);

            let (session, output) = (AVCaptureSession::new(), AVCaptureVideoDataOutput::new());
            let input =
                AVCaptureDeviceInput::deviceInputWithDevice_error(&device).map_err(|_| Fault::Busy)?;
            ensure!(session.canAddInput(&input) && session.canAddOutput(&output), Fault::Busy);
            session.addInput(&input);
            session.addOutput(&output);
            if session.canSetSessionPreset(AVCaptureSessionPreset640x480) {
                session.setSessionPreset(AVCaptureSessionPreset640x480);
            }
            // The string is the value of kCVPixelBufferPixelFormatTypeKey.
            let (key, format) =
                (NSString::from_str("PixelFormatType"), NSNumber::new_u32(kCVPixelFormatType_32BGRA));
            output.setVideoSettings(Some(&NSDictionary::<NSString, AnyObject>::from_slices(
                &[&*key],
                &[&format],
            )));
            let sink: Retained<Sink> = msg_send![super(Sink::alloc().set_ivars(sender)), init];
            let queue = DispatchQueue::new("widthpot.camera", None);
            output.setSampleBufferDelegate_queue(Some(ProtocolObject::from_ref(&*sink)), Some(&queue));
            session.startRunning();
            Ok(Self { session, _sink: sink, pictures })
        }
    }

    pub fn picture(&mut self) -> Result<Picture> {
        self.pictures.recv_timeout(PATIENCE).map_err(|_| Fault::Lost)?
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        unsafe { self.session.stopRunning() };
    }
}
