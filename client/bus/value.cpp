#include "client/bus/value.hpp"

#include <systemd/sd-bus.h>

#include <cstring>

#include "client/errors.hpp"

namespace aipled::client {
namespace {

const Value nothing;

int checked(int result) {
    if (result < 0) {
        throw Failure{std::string{"cannot read the daemon's answer: "} + std::strerror(-result)};
    }
    return result;
}

template <typename T>
T read_basic(sd_bus_message* message, char type) {
    T value{};
    checked(sd_bus_message_read_basic(message, type, &value));
    return value;
}

Value read_container(sd_bus_message* message, char type, const char* contents) {
    if (type == SD_BUS_TYPE_ARRAY && contents == std::string_view{"y"}) {
        const void* data = nullptr;
        std::size_t size = 0;
        checked(sd_bus_message_read_array(message, SD_BUS_TYPE_BYTE, &data, &size));
        const auto* first = static_cast<const std::uint8_t*>(data);
        return {.bytes = {first, first + size}};
    }
    checked(sd_bus_message_enter_container(message, type, contents));
    Value value = read_arguments(message);
    checked(sd_bus_message_exit_container(message));
    if (type == SD_BUS_TYPE_VARIANT) {
        return std::move(value.items.front());
    }
    return value;
}

Value read_value(sd_bus_message* message, char type, const char* contents) {
    switch (type) {
        case SD_BUS_TYPE_STRING:
        case SD_BUS_TYPE_OBJECT_PATH:
            return {.text = read_basic<const char*>(message, type)};
        case SD_BUS_TYPE_BOOLEAN:
        case SD_BUS_TYPE_INT32:
            return {.integer = read_basic<std::int32_t>(message, type)};
        case SD_BUS_TYPE_UINT32:
            return {.integer = read_basic<std::uint32_t>(message, type)};
        case SD_BUS_TYPE_INT64:
        case SD_BUS_TYPE_UINT64:
            return {.integer = read_basic<std::int64_t>(message, type)};
        case SD_BUS_TYPE_DOUBLE:
            return {.real = read_basic<double>(message, type)};
        default:
            if (contents) {
                return read_container(message, type, contents);
            }
            checked(sd_bus_message_skip(message, std::string(1, type).c_str()));
            return {};
    }
}

}  // namespace

const Value& Value::item(std::size_t index) const {
    return index < items.size() ? items[index] : nothing;
}

const Value& Value::operator[](std::string_view key) const {
    for (const Value& entry : items) {
        if (entry.item(0).text == key) {
            return entry.item(1);
        }
    }
    return nothing;
}

bool Value::has(std::string_view key) const {
    return &(*this)[key] != &nothing;
}

std::vector<std::string> Value::texts() const {
    std::vector<std::string> result;
    result.reserve(items.size());
    for (const Value& member : items) {
        result.push_back(member.text);
    }
    return result;
}

Value read_arguments(sd_bus_message* message) {
    Value arguments;
    char type = 0;
    const char* contents = nullptr;
    while (checked(sd_bus_message_peek_type(message, &type, &contents)) > 0) {
        arguments.items.push_back(read_value(message, type, contents));
    }
    return arguments;
}

}  // namespace aipled::client
