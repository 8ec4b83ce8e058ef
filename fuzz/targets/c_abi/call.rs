//! The arguments of one call, each of which may be given a fault.

use std::ptr::null_mut;

use gapfit_ffi::*;
use gapfit_tests::Choices;

use crate::buffer::Buffer;

/// Percent of arguments that get a fault, in the calls that get any.
const FAULT_SHARE: i64 = 15;
/// What outputs hold before the call.
const LITTER: u8 = 0x5A;

/// An argument's memory, and what it held before the call.
struct Argument {
    buffer: Buffer,
    before: Vec<u8>,
    is_output: bool,
}

pub struct Call<'c, 'b> {
    pub choices: &'c mut Choices<'b>,
    fault_share: i64,
    arguments: Vec<Argument>,
    /// The call must return one of these codes, if there are any.
    faults: Vec<gapfit_error>,
    /// The call may also return one of these.
    tolerated: Vec<gapfit_error>,
}

impl<'c, 'b> Call<'c, 'b> {
    pub fn new(choices: &'c mut Choices<'b>) -> Self {
        let fault_share = if choices.chance(40) { FAULT_SHARE } else { 0 };
        Self { fault_share, ..Self::sound(choices) }
    }

    /// A call whose arguments get no faults.
    pub fn sound(choices: &'c mut Choices<'b>) -> Self {
        Self { choices, fault_share: 0, arguments: vec![], faults: vec![], tolerated: vec![] }
    }

    /// Whether to spoil the next argument.
    pub fn wants_fault(&mut self) -> bool {
        self.choices.chance(self.fault_share)
    }

    /// Notes that the call must be refused, and that `code` is a fitting one.
    pub fn expect_refusal(&mut self, code: gapfit_error) {
        self.faults.push(code);
    }

    pub fn has_faults(&self) -> bool {
        !self.faults.is_empty()
    }

    /// Notes that the call may be refused with `code`.
    pub fn tolerate(&mut self, code: gapfit_error) {
        self.tolerated.push(code);
    }

    /// A table to read. `other_length` is a second length that the callee would accept.
    pub fn input<T: Copy + Default>(
        &mut self,
        values: &[T],
        other_length: Option<usize>,
    ) -> (*const T, usize) {
        let (pointer, length) = self.slice(values.to_vec(), other_length, false);
        (pointer.cast_const(), length)
    }

    /// A table to fill, which must have `length` entries.
    pub fn output_table<T: Copy + Default>(&mut self, length: usize) -> (*mut T, usize) {
        self.slice(Buffer::filled(LITTER, length * size_of::<T>(), 0).read(), None, true)
    }

    /// A list to fill, of any length.
    pub fn output_list<T: Copy>(&mut self, length: usize) -> *mut T {
        let litter = Buffer::filled(LITTER, length * size_of::<T>(), 0).read();
        self.place(&litter, true, true)
    }

    /// A single value to fill.
    pub fn output<T: Copy>(&mut self) -> *mut T {
        self.output_list(1)
    }

    /// A single value to fill, where null would be no fault.
    pub fn optional_output<T: Copy + Default>(&mut self) -> *mut T {
        self.place(&[T::default()], true, false)
    }

    /// A struct that starts with its size, given as bytes. Null is a fault if it is `required`.
    pub fn sized<T>(&mut self, mut bytes: Vec<u8>, is_output: bool, required: bool) -> *mut T {
        if self.wants_fault() {
            // The memory shrinks with the size, so that a callee that ignores it overruns.
            let size = self.choices.pick(&[0, bytes.len() - 1, bytes.len() + 8]);
            bytes.resize(size.max(4), 0);
            bytes[..4].copy_from_slice(&(size as u32).to_ne_bytes());
            self.expect_refusal(GAPFIT_ERROR_STRUCT_SIZE);
        } else {
            let size = bytes.len() as u32;
            bytes[..4].copy_from_slice(&size.to_ne_bytes());
        }
        self.place(&bytes, is_output, required).cast()
    }

    pub fn input_struct<T: Copy>(&mut self, value: T, required: bool) -> *const T {
        self.sized::<T>(Buffer::holding(&[value], 0).read(), false, required)
    }

    pub fn output_struct<T>(&mut self, required: bool) -> *mut T {
        self.sized(vec![LITTER; size_of::<T>()], true, required)
    }

    fn slice<T: Copy + Default>(
        &mut self,
        mut values: Vec<T>,
        other_length: Option<usize>,
        is_output: bool,
    ) -> (*mut T, usize) {
        let mut length = values.len();
        if self.wants_fault() {
            // No buffer can be as long as the last, so the callee must refuse it unread.
            let wrong = self.choices.pick(&[length + 1, length.saturating_sub(1), usize::MAX / 2]);
            if wrong != length && Some(wrong) != other_length {
                values.resize(wrong.min(length + 1), T::default());
                length = wrong;
                self.expect_refusal(GAPFIT_ERROR_WRONG_LENGTH);
            }
        }
        (self.place(&values, is_output, true), length)
    }

    /// Memory that holds `values`. Null is a fault if it is `required`, and is otherwise not tried.
    pub fn place<T: Copy>(&mut self, values: &[T], is_output: bool, required: bool) -> *mut T {
        let mut misalignment = 0;
        if !values.is_empty() && self.wants_fault() {
            if required && self.choices.chance(50) {
                self.expect_refusal(GAPFIT_ERROR_NULL_POINTER);
                return null_mut();
            }
            self.expect_refusal(GAPFIT_ERROR_MISALIGNED);
            misalignment = self.choices.pick(&[1, 3, 7]);
        }
        let buffer = Buffer::holding(values, misalignment);
        let pointer = buffer.pointer();
        self.arguments.push(Argument { before: buffer.read(), buffer, is_output });
        pointer
    }

    /// Exempts an output that is documented to be written even when the call is refused.
    pub fn written_on_refusal<T>(&mut self, output: *mut T) {
        if let Some(argument) = self.arguments.iter_mut().find(|it| it.buffer.pointer() == output) {
            argument.before.clear();
        }
    }

    /// Checks the code and the memory after the call, and says whether it was accepted.
    pub fn accepted(&self, code: gapfit_error) -> bool {
        let is_fitting = match code {
            GAPFIT_OK => self.faults.is_empty(),
            _ => self.faults.contains(&code) || self.tolerated.contains(&code),
        };
        assert!(is_fitting, "code {code} for the faults {:?}", self.faults);
        for Argument { buffer, before, is_output } in &self.arguments {
            let may_change = before.is_empty() || (*is_output && code == GAPFIT_OK);
            assert!(may_change || buffer.read::<u8>() == *before, "code {code} with a stray write");
        }
        code == GAPFIT_OK
    }

    /// The arguments' memory, for a solver that goes on reading its tables.
    pub fn into_memory(self) -> Vec<Buffer> {
        self.arguments.into_iter().map(|argument| argument.buffer).collect()
    }
}
