#pragma once

#include <memory>
#include <string>
#include <thread>

#include "node/api/answers.h"
#include "node/api/request_server.h"

namespace takt {

/// Makes reports inside the coordinator's process, one at a time, on a thread of its own. Only the
/// loop's thread may use it.
class PastReportService {
 public:
  /// The loop, the server and the context's names must outlive it. It uses them only on the loop.
  PastReportService(EventLoop& loop, RequestServer& server, FormatContext context);
  PastReportService(const PastReportService&) = delete;
  PastReportService& operator=(const PastReportService&) = delete;
  /// Abandons the reports that are not finished. Their callbacks are never called.
  ~PastReportService();

  /// Calls `done` once, on the loop, with the output that is named `file` in `Answer::document`, or
  /// with a refusal. `window` is as in `report_past`.
  void make(Interval window, std::string file, RequestServer::AnswerCallback done);

 private:
  class Worker;
  std::shared_ptr<Worker> worker_;
  std::jthread thread_;
};

}  // namespace takt
