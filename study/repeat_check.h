#pragma once

#include <vector>

#include "study/study.h"

namespace takt {

/// Whether this program gives the figures that another version stored, so that their runs can be
/// mixed. It makes the first stored run of each cell again. `stored` goes by run, and is empty for
/// a run that is still to be made. A figure that either run lacks is not compared.
bool repeats_stored_runs(const Study& study, const std::vector<Figures>& stored);

}  // namespace takt
