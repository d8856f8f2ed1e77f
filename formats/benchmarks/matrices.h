#pragma once

#include "formats/benchmarks/instance.h"

// Reads instances whose times are a matrix. Each function adds the jobs to an `instance` that has
// only its sizes, and may throw `InputError`.
namespace takt::benchmarks {

/// Each job visits the machines in order. There must be a row for each machine.
void read_times_by_machine(NumberLines rows, Instance& instance);

/// Both matrices must have a row for each job, and have a column for each of its operations.
void read_times_and_machines(NumberLines times, NumberLines machines, Instance& instance);

/// Reads matrices that have no titles, by their shape. It returns false, and takes nothing, if the
/// `lines` after the header are more likely a line per job.
bool read_untitled_matrices(NumberLines lines, Layout layout, Instance& instance);

}  // namespace takt::benchmarks
