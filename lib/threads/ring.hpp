#pragma once

#include <array>
#include <atomic>
#include <bit>
#include <optional>

namespace aipled {

/// A bounded queue from one thread to another, in which neither blocks.
template <typename Item, std::size_t capacity>
class Ring {
    static_assert(std::has_single_bit(capacity), "the counters wrap round");

public:
    /// Returns false if it is full.
    bool push(const Item& item) {
        const std::size_t tail = tail_.load(std::memory_order_relaxed);
        if (tail - head_.load(std::memory_order_acquire) == capacity) {
            return false;
        }
        items_[tail % capacity] = item;
        tail_.store(tail + 1, std::memory_order_release);
        return true;
    }

    std::optional<Item> pop() {
        const std::size_t head = head_.load(std::memory_order_relaxed);
        if (head == tail_.load(std::memory_order_acquire)) {
            return std::nullopt;
        }
        const Item item = items_[head % capacity];
        head_.store(head + 1, std::memory_order_release);
        return item;
    }

private:
    std::array<Item, capacity> items_{};
    std::atomic<std::size_t> head_ = 0;
    std::atomic<std::size_t> tail_ = 0;
};

}  // namespace aipled
