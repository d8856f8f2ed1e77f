#include "node/storage/postgres/values.h"

#include <libpq-fe.h>

#include "shop/check.h"

namespace takt::postgres {
namespace {

// The numbers of built-in types never change.
constexpr Oid kBytea = 17;
constexpr Oid kBigint = 20;
constexpr Oid kText = 25;
constexpr Oid kByteaArray = 1001;
constexpr Oid kTextArray = 1009;
constexpr Oid kBigintArray = 1016;

void append_big_endian(std::string& bytes, std::uint64_t number, int size) {
  for (int byte = size - 1; byte >= 0; --byte) bytes += static_cast<char>(number >> (8 * byte));
}

}  // namespace

Value::Value(std::optional<std::int64_t> number) : type(kBigint) {
  if (number) append_big_endian(data.emplace(), *number, 8);
}

Value::Value(const std::string& text) : type(kText), data(text) {}

Value::Value(Bytes bytes) : type(kBytea), data(bytes.bytes) {}

void Array::add(const Value& element) {
  TAKT_CHECK(element.type == element_type_, "the elements of an array have one type");
  ++count_;
  has_null_ = has_null_ || !element.data;
  append_big_endian(elements_, element.data ? element.data->size() : UINT32_MAX, 4);
  if (element.data) elements_ += *element.data;
}

Value Array::value() const {
  std::string bytes;
  // The dimensions, the flag for NULL, the type, the length and the first index.
  for (const std::uint32_t field : {1U, has_null_ ? 1U : 0U, element_type_, count_, 1U})
    append_big_endian(bytes, field, 4);
  Value array(bytes + elements_);
  array.type = element_type_ == kBigint ? kBigintArray
               : element_type_ == kText ? kTextArray
                                        : kByteaArray;
  return array;
}

std::string_view Row::bytes(int column) const {
  return {PQgetvalue(result_, index_, column),
          static_cast<std::size_t>(PQgetlength(result_, index_, column))};
}

std::int64_t Row::integer(int column) const {
  std::uint64_t number = 0;
  for (const char byte : bytes(column)) number = number << 8 | static_cast<unsigned char>(byte);
  return static_cast<std::int64_t>(number);
}

bool Row::is_null(int column) const {
  return PQgetisnull(result_, index_, column) != 0;
}

}  // namespace takt::postgres
