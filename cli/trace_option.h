#pragma once

#include <memory>

#include "cli/arguments.h"
#include "report/trace/tracer.h"

namespace takt::cli {

/// Opens the file that `--trace` names, or returns null without that option. The file may be in the
/// directory of `--out`, which is then created. It throws `InputError`.
std::unique_ptr<Tracer> open_trace(const RunArguments& arguments, const Scenario& scenario);

}  // namespace takt::cli
