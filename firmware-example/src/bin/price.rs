//! Prices three policies with both of the core's methods, from `static` workspaces.
#![no_std]
#![no_main]

mod console;

use lotwise_core::{Error, MatrixWorkspace, Policy, System, g_related, sweep};

const MAX_ORDER: usize = 16;
const SWEEP_LEN: usize = sweep::workspace_len(MAX_ORDER as u32);

/// The paper's Table 1, the best constant policy, and one that needs the whole workspace.
const POLICIES: [&[u32]; 3] = [&[0, 4, 5, 6, 7, 8, 8, 9, 8, 7, 7, 8], &[0, 4], &[0, 8, 12, 16]];

#[cortex_m_rt::entry]
fn main() -> ! {
    // `entry` turns each of these into a `&'static mut`.
    static mut CELLS: [f32; SWEEP_LEN] = [0.0; SWEEP_LEN];
    static mut MATRICES: MatrixWorkspace<f32, MAX_ORDER> = MatrixWorkspace::new();

    for sizes in POLICIES {
        if let Err(error) = price(sizes, CELLS, MATRICES) {
            defmt::error!("policy {}: {}", sizes, error);
            console::exit(1);
        }
    }
    console::exit(0)
}

fn price(
    sizes: &[u32],
    cells: &mut [f32],
    matrices: &mut MatrixWorkspace<f32, MAX_ORDER>,
) -> Result<(), Error> {
    let (system, policy) = (System::new(0.3, 1.0, 30.0, 1.0)?, Policy::new(sizes)?);
    let swept = sweep::evaluate(&system, policy, cells)?;
    let related = g_related::evaluate(&system, policy, matrices.lend())?;
    defmt::info!(
        "policy {} costs {} a product by the sweep, and {} by the G-related algorithm",
        sizes,
        swept.cost_per_product,
        related.cost_per_product,
    );
    Ok(())
}
