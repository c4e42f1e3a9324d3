//! The display's share of an I2C bus.

use super::traffic::Traffic;
use crate::Note;
use dotglass_emulator::{Action, Bus};

fn not_acknowledged(address: u8) -> Note {
    let message = format!(
        "Nothing acknowledges address {address:02X} in the capture, so none of this reached the real module. \
         Check its address, supply and pull-ups. The glass shows what would have come of it."
    );
    Note::warning("not-acknowledged", message)
}

impl Traffic {
    fn addresses(&self) -> impl Iterator<Item = u8> {
        self.log.iter().filter_map(|(_, action)| match action {
            Action::I2cStart { address, .. } => Some(*address),
            _ => None,
        })
    }

    /// A host stops at an address that nobody answers, which is then all there is to judge by.
    pub(super) fn misfit_of_bare_addresses(&self) -> Option<usize> {
        let is_bare = |action| matches!(action, Action::I2cStart { .. } | Action::I2cStop);
        let fits = |shift: u8| {
            self.addresses().any(|address| self.setup.wiring.bus.can_have_address(address >> shift))
        };
        let are_bare =
            self.log.iter().all(|(_, action)| is_bare(*action) || *action == Action::Reset);
        // A backpack can have an OLED's address, but seldom does.
        let doubt = usize::from(self.setup.wiring.bus == Bus::Pcf8574);
        // The commonest wrong address is the right one with its R/W bit.
        let misfit = (0..2).position(fits).map_or(4, |shift| 2 * shift + doubt);
        (are_bare && self.addresses().next().is_some()).then_some(misfit)
    }

    /// The address with most bytes among those that the module can have; one that answers, if any does.
    fn own_address(&self) -> Option<u8> {
        let (mut bytes, mut current) = ([0_usize; 128], 0);
        for (_, action) in &self.log {
            if let Action::I2cStart { address, .. } = action {
                current = usize::from(*address);
            }
            bytes[current] += 1;
        }
        let wiring = self.setup.wiring;
        let used = (0..128).filter(|address| {
            bytes[usize::from(*address)] > 0 && wiring.bus.can_have_address(*address)
        });
        wiring.address.or(used.max_by_key(|address| {
            (self.acknowledged[usize::from(*address)], bytes[usize::from(*address)])
        }))
    }

    /// Leaves out what other devices answered. What nobody answered may be the mistake, and stays.
    pub(super) fn leave_out_neighbours(&mut self, notes: &mut Vec<Note>) {
        if !self.setup.wiring.bus.is_i2c() {
            return;
        }
        let Some(own) = self.own_address() else {
            let unanswered = self.addresses().find(|at| !self.acknowledged[usize::from(*at)]);
            return notes.extend(unanswered.map(not_acknowledged));
        };
        let is_neighbour = |address: u8| address != own && self.acknowledged[usize::from(address)];
        let mut keeps = true;
        self.log.retain(|(_, action)| {
            if let Action::I2cStart { address, .. } = action {
                keeps = !is_neighbour(*address);
            }
            keeps || *action == Action::Reset
        });
        let neighbours: Vec<_> = (0..128)
            .filter(|address| is_neighbour(*address))
            .map(|address| format!("{address:02X}"))
            .collect();
        if !neighbours.is_empty() {
            let message = format!(
                "The module is taken to be at {own:02X}, and the traffic for {} is left out.",
                neighbours.join(", ")
            );
            notes.push(Note::assumed(message));
        }
        if self.acknowledged[usize::from(own)] {
            self.setup.wiring.address = Some(own);
        } else {
            notes.push(not_acknowledged(own));
        }
    }
}
