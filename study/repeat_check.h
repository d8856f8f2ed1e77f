#pragma once

#include <vector>

#include "study/study.h"

namespace takt {

/// Returns whether this program reproduces the figures that another version stored, so that their
/// runs can be mixed. It repeats the first stored run of each cell. `stored` is indexed by run
/// number, and is empty for a run that has not been made. A figure that either run lacks is not
/// compared.
bool repeats_stored_runs(const Study& study, const std::vector<Figures>& stored);

}  // namespace takt
