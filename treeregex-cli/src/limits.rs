//! How large a file may be, and how much is worked on at once.

use std::sync::{Condvar, Mutex};

const MEBIBYTE: u64 = 1 << 20;

/// For source that is parsed, which takes 30 to 200 bytes of memory for each byte.
pub const DEFAULT_SOURCE_SIZE: u64 = 64 * MEBIBYTE;
/// For any input. In UTF-16 the largest tree takes twice its size.
pub const MAX_FILE_SIZE: u64 = 2 * treeregex::MAX_SIZE as u64;
/// For all the files that the threads hold at once.
pub const SHARED_SIZE: u64 = 32 * MEBIBYTE;

/// A counting semaphore for bytes, so that memory does not grow with the number of threads.
pub struct ByteSemaphore {
    total: u64,
    available: Mutex<u64>,
    released: Condvar,
    /// Held while waiting, so that small files cannot keep a large one out.
    turnstile: Mutex<()>,
}

/// Gives its bytes back when it is dropped.
pub struct Permit<'b> {
    budget: &'b ByteSemaphore,
    size: u64,
}

const UNPOISONED: &str = "nothing panics while it holds a lock of the budget";

impl ByteSemaphore {
    pub fn new(total: u64) -> Self {
        ByteSemaphore { total, available: Mutex::new(total), released: Condvar::new(), turnstile: Mutex::new(()) }
    }

    /// Waits until there is room. What is larger than the whole budget waits until it is alone.
    pub fn acquire(&self, size: u64) -> Permit<'_> {
        let size = size.min(self.total);
        let _turn = self.turnstile.lock().expect(UNPOISONED);
        let available = self.available.lock().expect(UNPOISONED);
        *self.released.wait_while(available, |available| *available < size).expect(UNPOISONED) -= size;
        Permit { budget: self, size }
    }
}

impl Drop for Permit<'_> {
    fn drop(&mut self) {
        *self.budget.available.lock().expect(UNPOISONED) += self.size;
        self.budget.released.notify_one();
    }
}

#[test]
fn threads_never_hold_more_than_the_budget_except_for_one_file_alone() {
    use std::sync::atomic::{AtomicU64, Ordering::SeqCst};

    let budget = ByteSemaphore::new(10);
    let held = AtomicU64::new(0);
    let work = |size| {
        let _permit = budget.acquire(size);
        let others = held.fetch_add(size, SeqCst);
        std::thread::yield_now();
        held.fetch_sub(size, SeqCst);
        assert!(others == 0 || others + size <= 10, "{size} beside {others}");
    };
    std::thread::scope(|scope| {
        for size in [1, 4, 6, 6, 25] {
            scope.spawn(move || (0..200).for_each(|_| work(size)));
        }
    });
    let _side_by_side = [budget.acquire(4), budget.acquire(6)];
}
