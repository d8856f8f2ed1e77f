#include "node/mtconnect/stream_thread.h"

#include <algorithm>
#include <utility>

#include "node/system/event_loop.h"

namespace takt::mtconnect {

StreamThread::StreamThread(Source source, Cursor cursor)
    : source_(std::move(source)),
      answered_(link_time()),
      thread_([this, cursor = std::move(cursor)](const std::stop_token& stop) {
        follow(cursor, stop);
      }) {}

StreamThread::Update StreamThread::take() {
  const std::scoped_lock lock(mutex_);
  Update taken{std::exchange(update_.changes, {}), std::exchange(update_.cursor, {})};
  if (link_time() - answered_ > source_.timeout)
    taken.problem =
        update_.problem.empty() ? source_.text() + " is slow to answer" : update_.problem;
  return taken;
}

void StreamThread::follow(Cursor cursor, const std::stop_token& stop) {
  const Duration pause = std::min(kMillisecond * 200, source_.timeout / 4);
  while (!stop.stop_requested()) {
    try {
      const std::vector<Change> changes = cursor.advance(source_);
      const std::scoped_lock lock(mutex_);
      update_.changes.insert(update_.changes.end(), changes.begin(), changes.end());
      update_.cursor = cursor;
      update_.problem.clear();
      answered_ = link_time();
      if (cursor.is_behind) continue;
    } catch (const std::runtime_error& error) {
      const std::scoped_lock lock(mutex_);
      update_.problem = error.what();
    }
    std::this_thread::sleep_for(std::chrono::microseconds(pause.micros()));
  }
}

}  // namespace takt::mtconnect
