#pragma once

#include "formats/benchmarks/instance.h"

// Reads instances that have a line per job, with its machines and times.
namespace takt::benchmarks {

/// How many of the jobs' `lines` can be read as a job. `instance` has only its sizes.
int count_job_lines(const Instance& instance, NumberLines lines);

/// Reads a flexible job shop (.fjs), or jobs of `machine time` pairs, and finds any setups after
/// them. `header` is what follows the sizes on their line. It throws `InputError`.
void read_job_lines(NumberLine header, NumberLines lines, Layout layout, Instance& instance);

}  // namespace takt::benchmarks
