#pragma once

#include <vector>

#include "formats/benchmarks/instance.h"

// Reads Taillard's benchmark files, which have titles and may contain several instances.
namespace takt::benchmarks {

/// Whether `lines` start with a heading such as "Nb of jobs, Nb of Machines, ...", or with a line
/// of numbers and then "Times" or "processing times".
bool is_taillard(NumberLines lines);

/// Reads each job shop, flow shop or open shop. If `is_taillard` is true of `lines`, there is at
/// least one. It throws `InputError`.
std::vector<Instance> read_taillard(NumberLines lines, Layout layout);

}  // namespace takt::benchmarks
