#include "node/background_workers.h"

#include <fmt/core.h>

#include <chrono>
#include <utility>

namespace takt {

void BackgroundWorkers::run(std::string_view name, Work work,
                            std::function<void(const std::string&)> on_failure) {
  threads_.remove_if([](const std::future<void>& thread) {
    return thread.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
  });
  const auto fail = [this, name, on_failure = std::move(on_failure)](const std::exception& error) {
    loop_->post([this, name, on_failure, reason = std::string(error.what())] {
      note_failure(name, reason);
      on_failure(reason);
    });
  };
  try {
    threads_.push_back(std::async(std::launch::async, [this, fail, work = std::move(work)] {
      try {
        loop_->post(work());
      } catch (const std::exception& error) {
        fail(error);
      }
    }));
  } catch (const std::system_error& no_thread) {
    fail(no_thread);
  }
}

void BackgroundWorkers::note_failure(std::string_view name, const std::string& reason) {
  ++failures_;
  if (std::exchange(last_reasons_[name], reason) != reason)
    log_(fmt::format("a {} has failed, and the shop goes on without it: {}", name, reason));
}

}  // namespace takt
