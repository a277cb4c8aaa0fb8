//! What every function does at the boundary: it checks pointers, and turns errors and panics into a message.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

pub(crate) type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

/// Why the last call that failed on this thread did so, or an empty text. It is valid until another call fails.
#[unsafe(no_mangle)]
pub extern "C" fn boxwood_error() -> *const c_char {
    LAST_ERROR.try_with(|error| error.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

/// The library's version, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn boxwood_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Runs the body of a function. If that fails or panics, it keeps the message and returns nothing.
pub(crate) fn guard<T>(body: impl FnOnce() -> Outcome<T>) -> Option<T> {
    let message = match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(value)) => return Some(value),
        Ok(Err(error)) => error.to_string(),
        Err(panic) => {
            let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            format!("a bug in Boxwood: {}", cause.unwrap_or("unknown cause"))
        }
    };
    // A thread that is ending has nowhere to keep it.
    _ = LAST_ERROR.try_with(|error| error.replace(c_string(&message)));
    None
}

pub(crate) fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "\u{fffd}")).unwrap_or_default()
}

pub(crate) fn given<T>(pointer: Option<T>, what: &str) -> Outcome<T> {
    pointer.ok_or_else(|| format!("the {what} is a null pointer").into())
}

pub(crate) fn entry<'a, T>(list: &'a [T], index: usize, what: &str) -> Outcome<&'a T> {
    list.get(index).ok_or_else(|| format!("there is no {what} {index}: the count is {}", list.len()).into())
}

/// # Safety
///
/// The pointer is null, or points to a text that ends in a zero byte and lasts for `'a`.
pub(crate) unsafe fn text<'a>(pointer: *const c_char, what: &str) -> Outcome<&'a str> {
    let pointer = given((!pointer.is_null()).then_some(pointer), what)?;
    // SAFETY: it is not null, and the caller vouches for the rest.
    unsafe { CStr::from_ptr(pointer) }.to_str().map_err(|_| format!("the {what} is not UTF-8").into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_message() {
        assert_eq!(guard::<()>(|| panic!("out of {}", 1 + 1)), None);
        assert_eq!(LAST_ERROR.take().as_c_str(), c"a bug in Boxwood: out of 2");
    }
}
