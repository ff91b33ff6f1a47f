/* `rom` and `ram` come from the command line. QEMU loads and clears the data itself. */
ENTRY(reset)
SECTIONS {
  . = rom;
  .text : { KEEP(*(.start)) *(.text .text.* .rodata .rodata.* .srodata .srodata.*) }
  . = ram;
  .data : { *(.data .data.* .sdata .sdata.*) }
  .bss : { *(.bss .bss.* .sbss .sbss.*) }
  stack_top = ram + 16K;
  ASSERT(. + 7K <= stack_top, "too little room is left for the stack")
  /DISCARD/ : { *(.ARM.exidx .ARM.exidx.* .eh_frame) }
}
