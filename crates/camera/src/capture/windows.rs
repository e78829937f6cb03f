//! Media Foundation. Its libraries are loaded only here, as the N editions of Windows lack them.
// SAFETY, for all below: the functions have the types of mfapi.h, mfidl.h and mfreadwrite.h, every pointer is to a
// local of the right type, and COM counts the references.

use super::{Fault, SIZE, from_bgra};
use crate::Picture;
use anyhow::{Context, Result, anyhow};
use std::ffi::c_void;
use std::ptr::null_mut;
use windows::Win32::Foundation::{E_ACCESSDENIED, ERROR_SHARING_VIOLATION};
use windows::Win32::Media::MediaFoundation::*;
use windows::Win32::System::Com::{COINIT_MULTITHREADED, CoInitializeEx, CoTaskMemFree};
use windows::core::{Error, HRESULT, Interface};

pub const HOW_TO_ALLOW: &str = "In Settings › Privacy & security › Camera, let desktop apps access it";
const VIDEO: u32 = MF_SOURCE_READER_FIRST_VIDEO_STREAM.0 as u32;
/// A read may bring only an event.
const TRIES: usize = 300;

type Out<T> = *mut Option<T>;

/// Calls a function of one of the system's libraries, which then stays loaded.
macro_rules! call {
    ($library:literal, $name:ident($($argument:expr => $kind:ty),*)) => {{
        use libloading::os::windows::{LOAD_LIBRARY_SEARCH_SYSTEM32, Library};
        let lack = |_| anyhow!("this Windows cannot use cameras. Add the Media Feature Pack under Optional features");
        let library = Library::load_with_flags($library, LOAD_LIBRARY_SEARCH_SYSTEM32).map_err(lack)?;
        let function = *library.get::<unsafe extern "system" fn($($kind),*) -> HRESULT>(stringify!($name).as_bytes()).map_err(lack)?;
        std::mem::forget(library);
        function($($argument),*).ok()?
    }};
}

/// Puts the causes that a user can remove into words.
fn explained(error: anyhow::Error) -> anyhow::Error {
    match error.downcast_ref::<Error>().map(Error::code) {
        Some(E_ACCESSDENIED) => Fault::Forbidden.into(),
        Some(MF_E_HW_MFT_FAILED_START_STREAMING | MF_E_VIDEO_RECORDING_DEVICE_PREEMPTED) => {
            Fault::Busy.into()
        }
        Some(code) if code == ERROR_SHARING_VIOLATION.to_hresult() => Fault::Busy.into(),
        Some(MF_E_VIDEO_RECORDING_DEVICE_INVALIDATED) => Fault::Lost.into(),
        Some(code) => anyhow!("the camera's driver gave the error {code}. Choose another camera"),
        None => error,
    }
}

fn attributes() -> Result<IMFAttributes> {
    let mut made = None;
    unsafe { call!("mfplat.dll", MFCreateAttributes(&mut made => Out<IMFAttributes>, 1 => u32)) };
    made.context(Fault::Lost)
}

pub fn devices() -> Result<Vec<(String, IMFActivate)>> {
    let list = || unsafe {
        _ = CoInitializeEx(None, COINIT_MULTITHREADED);
        call!("mfplat.dll", MFStartup(MF_VERSION => u32, MFSTARTUP_LITE => u32));
        let (wanted, mut first, mut count) = (attributes()?, null_mut(), 0);
        wanted
            .SetGUID(&MF_DEVSOURCE_ATTRIBUTE_SOURCE_TYPE, &MF_DEVSOURCE_ATTRIBUTE_SOURCE_TYPE_VIDCAP_GUID)?;
        call!("mf.dll", MFEnumDeviceSources(wanted.as_raw() => *mut c_void, &mut first => *mut Out<IMFActivate>, &mut count => *mut u32));
        let found = Vec::from_iter((0..count as usize).filter_map(|index| first.add(index).read()));
        CoTaskMemFree(Some(first.cast()));
        let named = |device: IMFActivate| {
            let (mut name, mut length) = ([0; 512], 0);
            let read = device.GetString(&MF_DEVSOURCE_ATTRIBUTE_FRIENDLY_NAME, &mut name, Some(&mut length));
            (read.map_or("Camera".into(), |()| String::from_utf16_lossy(&name[..length as usize])), device)
        };
        Ok(found.into_iter().map(named).collect())
    };
    list().map_err(explained)
}

/// A size or a rate, which is stored as two halves.
fn halves(packed: windows::core::Result<u64>) -> [u32; 2] {
    packed.map_or([0; 2], |packed| [(packed >> 32) as u32, packed as u32])
}

pub struct Stream(IMFSourceReader);

impl Stream {
    pub fn open(device: IMFActivate) -> Result<Self> {
        let open = || unsafe {
            let (source, options, mut reader) =
                (device.ActivateObject::<IMFMediaSource>()?, attributes()?, None);
            // With this, the reader turns any of the camera's formats into RGB.
            options.SetUINT32(&MF_SOURCE_READER_ENABLE_VIDEO_PROCESSING, 1)?;
            call!("mfreadwrite.dll", MFCreateSourceReaderFromMediaSource(source.as_raw() => *mut c_void, options.as_raw() => *mut c_void, &mut reader => Out<IMFSourceReader>));
            let reader = reader.context(Fault::Lost)?;
            let unlikeness = |format: &IMFMediaType| {
                let [[width, height], [frames, seconds]] =
                    [MF_MT_FRAME_SIZE, MF_MT_FRAME_RATE].map(|key| halves(format.GetUINT64(&key)));
                width.abs_diff(SIZE[0])
                    + height.abs_diff(SIZE[1])
                    + 50 * (frames / seconds.max(1)).abs_diff(30)
            };
            let formats = (0..).map_while(|index| reader.GetNativeMediaType(VIDEO, index).ok());
            reader.SetCurrentMediaType(VIDEO, None, &formats.min_by_key(unlikeness).context(Fault::Lost)?)?;
            let mut wanted = None;
            call!("mfplat.dll", MFCreateMediaType(&mut wanted => Out<IMFMediaType>));
            let wanted = wanted.context(Fault::Lost)?;
            wanted.SetGUID(&MF_MT_MAJOR_TYPE, &MFMediaType_Video)?;
            wanted.SetGUID(&MF_MT_SUBTYPE, &MFVideoFormat_RGB32)?;
            reader.SetCurrentMediaType(VIDEO, None, &wanted)?;
            Ok(Self(reader))
        };
        open().map_err(explained)
    }

    pub fn picture(&mut self) -> Result<Picture> {
        let read = || unsafe {
            for _ in 0..TRIES {
                let (mut flags, mut sample) = (0, None);
                self.0.ReadSample(VIDEO, 0, None, Some(&mut flags), None, Some(&mut sample))?;
                let Some(sample) = sample else { continue };
                let format = self.0.GetCurrentMediaType(VIDEO)?;
                let size = halves(format.GetUINT64(&MF_MT_FRAME_SIZE)).map(|side| side as usize);
                let stride = format
                    .GetUINT32(&MF_MT_DEFAULT_STRIDE)
                    .map_or(4 * size[0] as isize, |own| own as i32 as isize);
                let (buffer, mut bytes, mut length) = (sample.ConvertToContiguousBuffer()?, null_mut(), 0);
                buffer.Lock(&mut bytes, None, Some(&mut length))?;
                let picture = from_bgra(std::slice::from_raw_parts(bytes, length as usize), size, stride);
                buffer.Unlock()?;
                return picture;
            }
            Err(Fault::Lost.into())
        };
        read().map_err(explained)
    }
}
