//! The calls of Windows that no safe crate of ours offers.
//!
//! The invariant: every handle is borrowed from an owner that outlives the call, and every pointer is to a local value
//! of the size that the call is told or documents.
#![allow(unsafe_code)]

use std::fs::File;
use std::io;
use std::os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle};
use std::time::Duration;

use windows_sys::Win32::Foundation::{FILETIME, WAIT_OBJECT_0, WAIT_TIMEOUT};
use windows_sys::Win32::Storage::FileSystem::GetLogicalDrives;
use windows_sys::Win32::System::Console::{
    INPUT_RECORD, KEY_EVENT, MOUSE_EVENT, ReadConsoleInputW, SetConsoleCtrlHandler, WINDOW_BUFFER_SIZE_EVENT,
};
use windows_sys::Win32::System::Threading::{
    GetCurrentThread, GetProcessTimes, GetThreadTimes, OpenProcess, PROCESS_QUERY_LIMITED_INFORMATION,
    PROCESS_SYNCHRONIZE, SetThreadPriority, THREAD_PRIORITY_BELOW_NORMAL, WaitForSingleObject,
};
use windows_sys::core::BOOL;

use crate::sys::terminal::records::{KeyRecord, MouseRecord};

pub enum Record {
    Key(KeyRecord),
    Mouse(MouseRecord),
    Resized,
}

fn succeeded(outcome: BOOL) -> io::Result<()> {
    if outcome == 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

/// Whether a console has input, or a process has ended, within that time.
pub fn wait(object: &impl AsRawHandle, patience: Duration) -> io::Result<bool> {
    // The greatest number means for ever.
    let milliseconds = patience.as_millis().min(u128::from(u32::MAX - 1)) as u32;
    // SAFETY: see the module.
    match unsafe { WaitForSingleObject(object.as_raw_handle(), milliseconds) } {
        WAIT_OBJECT_0 => Ok(true),
        WAIT_TIMEOUT => Ok(false),
        _ => Err(io::Error::last_os_error()),
    }
}

/// Waits for at least one, which may be of a kind that is left out.
pub fn read_records(keyboard: &File) -> io::Result<Vec<Record>> {
    let (mut records, mut count) = ([INPUT_RECORD::default(); 1024], 0);
    // SAFETY: see the module.
    succeeded(unsafe {
        ReadConsoleInputW(keyboard.as_raw_handle(), records.as_mut_ptr(), records.len() as u32, &mut count)
    })?;
    Ok(records[..count as usize].iter().filter_map(record_of).collect())
}

fn record_of(record: &INPUT_RECORD) -> Option<Record> {
    // SAFETY: the unions hold only integers, and were zeroed whole before the console wrote to them.
    let (key, unit, mouse) =
        unsafe { (record.Event.KeyEvent, record.Event.KeyEvent.uChar.UnicodeChar, record.Event.MouseEvent) };
    match u32::from(record.EventType) {
        KEY_EVENT => Some(Record::Key(KeyRecord {
            is_down: key.bKeyDown != 0,
            repeats: key.wRepeatCount,
            key: key.wVirtualKeyCode,
            unit,
            state: key.dwControlKeyState,
        })),
        MOUSE_EVENT => Some(Record::Mouse(MouseRecord {
            column: mouse.dwMousePosition.X,
            row: mouse.dwMousePosition.Y,
            buttons: mouse.dwButtonState,
            flags: mouse.dwEventFlags,
            state: mouse.dwControlKeyState,
        })),
        WINDOW_BUFFER_SIZE_EVENT => Some(Record::Resized),
        _ => None,
    }
}

/// The system calls `handler` on a new thread, for Ctrl+C, Ctrl+Break and the closing of the console.
pub fn add_control_handler(handler: extern "system" fn(u32) -> BOOL) -> io::Result<()> {
    // SAFETY: the handler is a safe function, and lasts as long as the process.
    succeeded(unsafe { SetConsoleCtrlHandler(Some(handler), 1) })
}

/// In units of 100 ns.
fn ticks(time: FILETIME) -> u64 {
    u64::from(time.dwHighDateTime) << 32 | u64::from(time.dwLowDateTime)
}

pub fn thread_time() -> io::Result<Duration> {
    let [mut created, mut ended, mut kernel, mut user] = [FILETIME::default(); 4];
    // SAFETY: see the module. The current thread's handle is always valid.
    succeeded(unsafe { GetThreadTimes(GetCurrentThread(), &mut created, &mut ended, &mut kernel, &mut user) })?;
    Ok(Duration::from_nanos((ticks(kernel) + ticks(user)) * 100))
}

pub fn lower_thread_priority() -> io::Result<()> {
    // SAFETY: as in `thread_time`.
    succeeded(unsafe { SetThreadPriority(GetCurrentThread(), THREAD_PRIORITY_BELOW_NORMAL) })
}

pub fn open_process(id: u32) -> io::Result<OwnedHandle> {
    // SAFETY: it takes no pointer.
    let handle = unsafe { OpenProcess(PROCESS_QUERY_LIMITED_INFORMATION | PROCESS_SYNCHRONIZE, 0, id) };
    if handle.is_null() {
        return Err(io::Error::last_os_error());
    }
    // SAFETY: it is open, and nothing else closes it.
    Ok(unsafe { OwnedHandle::from_raw_handle(handle) })
}

pub fn process_start(process: &OwnedHandle) -> io::Result<u64> {
    let [mut created, mut ended, mut kernel, mut user] = [FILETIME::default(); 4];
    // SAFETY: see the module.
    succeeded(unsafe { GetProcessTimes(process.as_raw_handle(), &mut created, &mut ended, &mut kernel, &mut user) })?;
    Ok(ticks(created))
}

/// A bit for each drive letter in use, from A.
pub fn drive_bits() -> u32 {
    // SAFETY: it takes nothing.
    unsafe { GetLogicalDrives() }
}
