#include "depotwise/server/jobs/protocol.hpp"

#include <fmt/format.h>

#include <cstring>

namespace depotwise::server {
namespace {

void append_size(std::string& bytes, std::size_t size) {
  bytes.append(reinterpret_cast<const char*>(&size), sizeof size);
}

std::optional<std::size_t> consume_size(std::string_view& bytes) {
  std::size_t size = 0;
  if (bytes.size() < sizeof size) return std::nullopt;
  std::memcpy(&size, bytes.data(), sizeof size);
  bytes.remove_prefix(sizeof size);
  return size;
}

}  // namespace

// The kind, the number of fields, each field after its length, and a line break: Open MPI 5 holds a rank's
// output back until its line ends.
std::string encode(const Message& message) {
  std::string bytes(1, static_cast<char>(message.kind));
  append_size(bytes, message.fields.size());
  for (const auto& field : message.fields) {
    append_size(bytes, field.size());
    bytes += field;
  }
  bytes += '\n';
  return bytes;
}

std::optional<Message> MessageReader::next() {
  if (buffer_.empty()) return std::nullopt;
  std::string_view rest = std::string_view(buffer_).substr(1);
  const auto count = consume_size(rest);
  if (!count) return std::nullopt;
  std::vector<std::string_view> fields;
  while (fields.size() < *count) {
    const auto size = consume_size(rest);
    if (!size || *size > rest.size()) return std::nullopt;
    fields.push_back(rest.substr(0, *size));
    rest.remove_prefix(*size);
  }
  if (rest.empty()) return std::nullopt;
  rest.remove_prefix(1);
  Message message{static_cast<MessageKind>(buffer_[0]), {fields.begin(), fields.end()}};
  std::string(rest).swap(buffer_);  // Gives back the memory of a large message.
  return message;
}

Message message_of(Order order) {
  Message message{MessageKind::order, std::move(order.outputs)};
  message.fields.push_back(std::move(order.request));
  message.fields.push_back(std::move(order.result));
  message.fields.push_back(fmt::to_string(static_cast<int>(order.verb)));
  message.fields.push_back(order.index ? fmt::to_string(*order.index) : "");
  message.fields.push_back(fmt::to_string(order.threads));
  message.fields.push_back(fmt::to_string(order.memory_bytes));
  message.fields.push_back(fmt::to_string(order.time_limit_seconds));
  message.fields.emplace_back(order.stopped ? "stopped" : "");
  message.fields.push_back(order.flows.scenario ? fmt::to_string(*order.flows.scenario) : "");
  message.fields.emplace_back(order.flows.recommended ? "recommended" : "");
  for (const auto* id : {&order.flows.customer, &order.flows.center, &order.flows.product})
    message.fields.push_back(*id ? '=' + **id : "");
  return message;
}

Order order_of(Message message) {
  const auto pop = [&] {
    std::string field = std::move(message.fields.at(message.fields.size() - 1));
    message.fields.pop_back();
    return field;
  };
  Order order;
  for (auto* id : {&order.flows.product, &order.flows.center, &order.flows.customer}) {
    if (const std::string field = pop(); !field.empty()) *id = field.substr(1);
  }
  order.flows.recommended = !pop().empty();
  if (const std::string scenario = pop(); !scenario.empty()) order.flows.scenario = std::stoul(scenario);
  order.stopped = !pop().empty();
  order.time_limit_seconds = std::stod(pop());
  order.memory_bytes = std::stoul(pop());
  order.threads = std::stoul(pop());
  if (const std::string index = pop(); !index.empty()) order.index = std::stoul(index);
  order.verb = static_cast<Order::Verb>(std::stoi(pop()));
  order.result = pop();
  order.request = pop();
  order.outputs = std::move(message.fields);
  return order;
}

Message message_of(const std::vector<Fault>& faults) {
  Message message{MessageKind::faults};
  for (const auto& fault : faults) {
    message.fields.insert(message.fields.end(), {fault.pointer, fault.code, fault.message});
  }
  return message;
}

std::vector<Fault> faults_of(const Message& message) {
  std::vector<Fault> faults;
  for (std::size_t first = 0; first + 2 < message.fields.size(); first += 3) {
    faults.push_back({message.fields[first], message.fields[first + 1], message.fields[first + 2]});
  }
  return faults;
}

}  // namespace depotwise::server
