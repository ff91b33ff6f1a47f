//! Prints the flash and the RAM that the controller's firmware needs.
//!
//! The start-up code paints the stack. This puts the real firmware through its deepest calls under
//! QEMU, and then sees how much of the paint is gone.

use std::path::PathBuf;

use lotwise_board_tests::{Emulated, Workday, longest_record};
use object::read::elf::{ElfFile32, ProgramHeader};
use object::{LittleEndian, Object, ObjectSymbol};

const RAM_START: u32 = 0x2000_0000;
const PAINT: u32 = 0xcccc_cccc;
const TIMER1_STOP: u32 = 0x4000_9004;

/// An interrupt may come at the deepest call. Entering it takes 36 bytes, and the larger handler
/// about 220 when it logs a warning. The two have one priority, so they never nest.
const INTERRUPT_STACK: u32 = 288;

const DEEP_CALLS: [&str; 9] = [
    // From here on no planning is in progress when a byte arrives.
    "set steps 0",
    // A number that is all but halfway between two floats takes the parser's slow path.
    "costs 16777217.000000000000000000000000000000001 1",
    "costs 290 1",
    "guess 0.8 1",
    "plan",
    "price 0,24,1,24,2,23,3,22,4,21,5,20,6,19,7,18,8,17,9,16,10,15,11,24",
    "status",
    "settings",
    "help",
];

/// These plan with a lead time that varies.
const SUPPLIER_CALLS: [&str; 5] =
    ["costs 30 1", "guess 0.6 1", "set shortage_cost 5", "lead_time 20 5", "plan"];

fn main() {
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
    println!("controller_flash_bytes {}", flash.max().unwrap());

    let stack_used = |board: &mut Emulated| {
        let mut words = (stack_end..stack_start).step_by(4);
        stack_start - words.find(|&address| board.read_word(address) != PAINT).unwrap()
    };
    let mut board = Emulated::start_with(&path);
    exercise(&mut board);
    let at_work = stack_used(&mut board);
    board.reset();
    let stack = at_work.max(stack_used(&mut board)) + INTERRUPT_STACK;
    println!("controller_ram_bytes {}", stack_end - RAM_START + stack);
}

fn exercise(board: &mut Emulated) {
    // Ticks would land at a different depth in each run.
    board.write_word(TIMER1_STOP, 1);
    for line in DEEP_CALLS {
        assert!(!board.ask(line).contains("error"), "{line} was refused");
    }
    // These fill the flash, so that old pages are cleared.
    let mut workday = Workday::new(1);
    for _ in 0..1500 {
        let reply = board.ask(&workday.event().1);
        workday.hear(&reply);
    }
    // The longest record is then written over every page, and read at the reset.
    for line in SUPPLIER_CALLS.map(str::to_owned).into_iter().chain(longest_record()) {
        assert!(!board.ask(&line).contains("error"), "{line} was refused");
    }
    for line in ["stock 0", "status", "policy", "orders"].repeat(150) {
        assert!(board.ask(line).starts_with("ok"), "{line} was refused");
    }
}
