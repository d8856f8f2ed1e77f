#pragma once

#include <memory>

#include "report/trace/trace_file.h"
#include "report/trace/trace_records.h"
#include "shop/schedule.h"

namespace takt {

/// Writes records in one format. Any call may throw as `TraceFile` does.
class TraceWriter {
 public:
  TraceWriter() = default;
  TraceWriter(const TraceWriter&) = delete;
  TraceWriter& operator=(const TraceWriter&) = delete;
  virtual ~TraceWriter() = default;

  virtual void write(const TracedMessage& message) = 0;
  virtual void write(const TracedDecision& decision) = 0;
  /// Whether `finish` makes use of the schedule.
  virtual bool shows_schedule() const = 0;
  virtual void finish(const Schedule& schedule) = 0;
};

/// The file and the context must outlive the writer, which writes nothing until it is called.
std::unique_ptr<TraceWriter> make_json_lines_writer(TraceFile& file, const TraceContext& context);
/// The same for Chrome's Trace Event Format, which Perfetto opens.
std::unique_ptr<TraceWriter> make_perfetto_writer(TraceFile& file, const TraceContext& context);

}  // namespace takt
