//! The end of a job.

use std::ffi::{CStr, c_void};

/// Ends the job through the first of the host's routines that exists, and else with CalculiX's code
/// for an error. Looking them up lets one shim link with and without Abaqus.
pub fn stop_job(routines: &[&CStr]) -> ! {
    for routine in routines.iter().map(|name| find(name)).filter(|routine| !routine.is_null()) {
        // SAFETY: Abaqus's exit routines take no argument.
        unsafe { std::mem::transmute::<*mut c_void, extern "C" fn()>(routine)() };
    }
    std::process::exit(201)
}

#[cfg(unix)]
fn find(name: &CStr) -> *mut c_void {
    // SAFETY: `name` ends with a zero.
    unsafe { libc::dlsym(libc::RTLD_DEFAULT, name.as_ptr()) }
}

/// Windows has no search over the whole process, so this asks each module.
#[cfg(windows)]
fn find(name: &CStr) -> *mut c_void {
    type Handle = *mut c_void;
    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetCurrentProcess() -> Handle;
        fn K32EnumProcessModules(process: Handle, modules: *mut Handle, bytes: u32, needed: *mut u32) -> i32;
        fn GetProcAddress(module: Handle, name: *const libc::c_char) -> *mut c_void;
    }
    let mut modules: Vec<Handle> = vec![std::ptr::null_mut(); 4096];
    // SAFETY: the list has the size that is stated, only the handles written to it are used, and `name` ends
    // with a zero.
    unsafe {
        K32EnumProcessModules(
            GetCurrentProcess(),
            modules.as_mut_ptr(),
            size_of_val(&*modules) as u32,
            &mut 0,
        );
        let loaded = modules.iter().take_while(|module| !module.is_null());
        let mut found = loaded.map(|&module| GetProcAddress(module, name.as_ptr()));
        found.find(|routine| !routine.is_null()).unwrap_or(std::ptr::null_mut())
    }
}
