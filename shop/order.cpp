#include "shop/order.h"

#include <algorithm>
#include <utility>

#include "shop/text.h"
#include "shop/work_in_progress.h"

namespace takt {

void Order::draw_times(std::uint64_t seed) {
  const bool is_begun = !done.empty() || !running.empty();
  if (terms.quantity == 1 && !product->has_draws() && !is_begun) return;
  auto drawn = std::make_shared<Product>(*product);
  Random random = Random(seed).of("times").of(id);
  double work = 0;
  for (Part& part : drawn->parts) {
    for (Operation& operation : part.operations) {
      Duration each;
      Duration longest;
      for (std::size_t i = 0; i < operation.times.size(); ++i) {
        if (i < operation.draws.size()) each = operation.draws[i].draw_time(random);
        if (operation.draws.empty()) each = operation.times[i].time;
        longest = std::max(longest, each);
        if (work + longest.real() * terms.quantity.real() > kLongestTime.real()) {
          throw InputError({}, "order " + quote(id) +
                                   " has over 10,000 years of work; lower its quantity or times");
        }
        operation.times[i].time = terms.quantity.time_at(each);
      }
      work += terms.quantity.time_at(longest).real();
      operation.draws.clear();
    }
  }
  if (is_begun) {
    remove_finished_work(*this, *drawn);
  } else {
    drawn->derive();
  }
  product = std::move(drawn);
}

std::uint64_t job_key(const std::string& order_id, PartIndex part) {
  return Random(part).of(order_id).bits();
}

}  // namespace takt
