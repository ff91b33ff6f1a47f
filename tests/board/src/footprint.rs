//! The flash and the RAM that a program needs.
//!
//! The start-up code paints the stack. This puts the real firmware through its deepest calls under
//! QEMU, and then sees how much of the paint is gone.

use std::path::PathBuf;

use object::read::elf::{ElfFile32, ProgramHeader};
use object::{LittleEndian, Object, ObjectSymbol};

use crate::Emulated;

const RAM_START: u32 = 0x2000_0000;
const PAINT: u32 = 0xcccc_cccc;
const TIMER1_STOP: u32 = 0x4000_9004;

/// An interrupt may come at the deepest call. Entering it takes 36 bytes, and the larger handler
/// about 220 when it logs a warning. The two have one priority, so they never nest.
const INTERRUPT_STACK: u32 = 288;

/// Prints them for the firmware whose path is the first argument.
pub fn print_footprint(program: &str, exercise: fn(&mut Emulated)) {
    let path = PathBuf::from(std::env::args_os().nth(1).expect("give the firmware's path"));
    let bytes = std::fs::read(&path).unwrap();
    let elf = ElfFile32::<LittleEndian>::parse(&*bytes).unwrap();
    let [stack_end, stack_start] = ["_stack_end", "_stack_start"]
        .map(|name| elf.symbol_by_name(name).unwrap().address() as u32);
    let flash = elf
        .elf_program_headers()
        .iter()
        .filter(|segment| segment.p_type(LittleEndian) == object::elf::PT_LOAD)
        .filter(|segment| segment.p_paddr(LittleEndian) < RAM_START)
        .map(|segment| segment.p_paddr(LittleEndian) + segment.p_filesz(LittleEndian));
    println!("{program}_flash_bytes {}", flash.max().unwrap());

    let stack_used = |board: &mut Emulated| {
        let mut words = (stack_end..stack_start).step_by(4);
        stack_start - words.find(|&address| board.read_word(address) != PAINT).unwrap()
    };
    let mut board = Emulated::start_with(&path);
    // Ticks would land at a different depth in each run.
    board.write_word(TIMER1_STOP, 1);
    exercise(&mut board);
    let at_work = stack_used(&mut board);
    board.reset();
    let stack = at_work.max(stack_used(&mut board)) + INTERRUPT_STACK;
    println!("{program}_ram_bytes {}", stack_end - RAM_START + stack);
}
