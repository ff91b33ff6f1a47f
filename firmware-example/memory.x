/* The nRF51822 of the micro:bit v1. FLASH ends where the saved state begins, so a larger program fails to link. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = 128K
  /* 0x00020000 to the end at 0x00040000 holds the saved state: see src/bin/board/flash.rs. */
  RAM   : ORIGIN = 0x20000000, LENGTH = 16K
}
