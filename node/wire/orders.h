#pragma once

#include <memory>
#include <string>

#include "node/wire/context.h"
#include "shop/order.h"
#include "takt/v1/order.pb.h"

namespace takt::wire {

std::string encode_product(const Product& product, const NameResolver& names);
std::shared_ptr<const Product> decode_product(const std::string& bytes, NameResolver& names);

void write(const Order& order, v1::Order& out, Context& context);
std::shared_ptr<const Order> read(const v1::Order& in, Context& context);

void write(const Promise& promise, v1::Promise& out);
Promise read(const v1::Promise& in);

}  // namespace takt::wire
