#include "node/api/past_report_service.h"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>
#include <utility>

#include "node/api/past_report.h"
#include "report/outputs.h"

namespace takt {
namespace {

constexpr std::size_t kMaxWaitingReports = 8;

/// The coordinator cannot answer at present.
class Unanswered : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace

/// What the two threads share. A handler on the loop may outlive the service, so it holds this
/// object weakly.
class PastReportService::Worker : public std::enable_shared_from_this<Worker> {
 public:
  struct Task {
    Interval window;
    std::string file;
  };

  Worker(EventLoop& loop, RequestServer& server, FormatContext context)
      : loop_(&loop), server_(&server), context_(std::move(context)) {}

  /// The loop's thread calls this.
  void add(Task task, RequestServer::AnswerCallback done) {
    if (callbacks_.size() > kMaxWaitingReports) {
      done({.refusal = "too many reports are being made", .try_later = true});
      return;
    }
    callbacks_.push_back(std::move(done));
    const std::scoped_lock lock(mutex_);
    tasks_.push_back(std::move(task));
    changed_.notify_all();
  }

  /// The report's thread calls this.
  void run(const std::stop_token& stop) {
    while (true) {
      std::unique_lock lock(mutex_);
      if (!changed_.wait(lock, stop, [&] { return !tasks_.empty(); }) || stop.stop_requested())
        return;
      const Task task = std::move(tasks_.front());
      tasks_.pop_front();
      lock.unlock();
      post([answer = make_file(task, stop)](Worker& self) {
        const RequestServer::AnswerCallback done = std::move(self.callbacks_.front());
        self.callbacks_.pop_front();
        done(answer);
      });
    }
  }

 private:
  struct Reply {
    Answer answer;
    Names names;
  };

  template <typename Handler>
  void post(Handler handler) {
    loop_->post([weak = weak_from_this(), call = std::move(handler)] {
      if (const auto self = weak.lock()) call(*self);
    });
  }

  Answer make_file(const Task& task, const std::stop_token& stop) {
    Names names;
    const ShopSource shop{[&](RequestBody body) {
                            Reply reply = ask(std::move(body), stop);
                            names = std::move(reply.names);
                            return std::move(reply.answer);
                          },
                          [&]() -> const Names& { return names; }};
    try {
      check_name_of_past_output(task.file);
      const auto [scenario, result] = report_past(shop, task.window, context_.calendar());
      return {.document = output_text(task.file, scenario, result.summary, result.record)};
    } catch (const InputError& error) {
      return {.refusal = error.what()};
    } catch (const std::exception& error) {
      return {.refusal = error.what(), .try_later = true};
    }
  }

  Reply ask(RequestBody body, const std::stop_token& stop) {
    post([request = std::make_shared<const RequestBody>(std::move(body))](Worker& self) {
      self.server_->ask(request, [weak = self.weak_from_this()](const Answer& answer) {
        if (const auto alive = weak.lock()) alive->on_answer(answer);
      });
    });
    std::unique_lock lock(mutex_);
    changed_.wait(lock, stop, [&] { return reply_.has_value(); });
    if (!reply_) throw Unanswered("the coordinator is stopping");
    Reply reply = std::move(*reply_);
    reply_.reset();
    if (reply.answer.try_later) throw Unanswered(reply.answer.refusal);
    if (!reply.answer.refusal.empty()) throw InputError({}, reply.answer.refusal);
    return reply;
  }

  /// The loop may add names at any time, so the report gets a copy with each answer.
  void on_answer(const Answer& answer) {
    const std::scoped_lock lock(mutex_);
    reply_ = {answer, *context_.names};
    changed_.notify_all();
  }

  EventLoop* loop_;
  RequestServer* server_;
  const FormatContext context_;
  std::deque<RequestServer::AnswerCallback> callbacks_;  // Only the loop's thread uses them.

  std::mutex mutex_;  // It guards the two members below the next.
  std::condition_variable_any changed_;
  std::deque<Task> tasks_;
  std::optional<Reply> reply_;
};

PastReportService::PastReportService(EventLoop& loop, RequestServer& server, FormatContext context)
    : worker_(std::make_shared<Worker>(loop, server, std::move(context))) {}

PastReportService::~PastReportService() = default;

void PastReportService::make(Interval window, std::string file,
                             RequestServer::AnswerCallback done) {
  worker_->add({window, std::move(file)}, std::move(done));
  if (thread_.joinable()) return;
  thread_ =
      std::jthread([worker = worker_.get()](const std::stop_token& stop) { worker->run(stop); });
}

}  // namespace takt
