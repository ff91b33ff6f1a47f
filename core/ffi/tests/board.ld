/* `rom` and `ram` come from the command line. QEMU loads and clears the data itself. */
ENTRY(reset)
SECTIONS {
  . = rom;
  .text : { KEEP(*(.start)) *(.text .text.* .rodata .rodata.* .srodata .srodata.*) }
  /* The stack comes first, so that on the micro:bit an overflow faults. */
  stack_bottom = ram;
  stack_top = ram + 8K + 512;
  .data stack_top : { *(.data .data.* .sdata .sdata.*) }
  .bss : { *(.bss .bss.* .sbss .sbss.*) }
  ASSERT(. <= ram + 16K, "the micro:bit has too little RAM for this")
  /DISCARD/ : { *(.ARM.exidx .ARM.exidx.* .eh_frame) }
}
