#include "report/trace/trace_writer.h"

namespace takt {
namespace {

class JsonLinesWriter final : public TraceWriter {
 public:
  JsonLinesWriter(TraceFile& file, const TraceContext& context)
      : file_(&file), context_(&context) {}

  void write(const TracedMessage& message) override {
    file_->write(trace_json(message, *context_).document());
  }
  void write(const TracedDecision& decision) override {
    file_->write(trace_json(decision, *context_).document());
  }
  bool shows_schedule() const override { return false; }
  void finish(const Schedule& /*schedule*/) override {}

 private:
  TraceFile* file_;
  const TraceContext* context_;
};

}  // namespace

std::unique_ptr<TraceWriter> make_json_lines_writer(TraceFile& file, const TraceContext& context) {
  return std::make_unique<JsonLinesWriter>(file, context);
}

}  // namespace takt
