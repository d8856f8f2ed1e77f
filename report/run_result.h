#pragma once

#include "report/summary.h"
#include "shop/run_record.h"

namespace takt {

/// Everything that a run produced. `RunRecorder::finish_run` makes it, for every kind of run.
struct RunResult {
  Summary summary;
  RunRecord record;  ///< It is empty unless the rows were asked for.
};

}  // namespace takt
