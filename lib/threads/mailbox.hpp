#pragma once

#include <array>
#include <atomic>

namespace aipled {

/// Passes the newest value from one thread to another. Neither blocks: of three slots, each side
/// owns one and they swap theirs with the third.
template <typename Value>
class Mailbox {
public:
    explicit Mailbox(const Value& initial = {}) : slots_{initial, initial, initial} {}

    void post(const Value& value) {
        slots_[writing_] = value;
        writing_ = between_.exchange(writing_ | fresh, std::memory_order_acq_rel) & ~fresh;
    }

    bool has_news() const { return (between_.load(std::memory_order_relaxed) & fresh) != 0; }

    /// The newest value. It stays as it is until the next call.
    const Value& take() {
        if (has_news()) {
            reading_ = between_.exchange(reading_, std::memory_order_acq_rel) & ~fresh;
        }
        return slots_[reading_];
    }

private:
    static constexpr unsigned fresh = 4;

    std::array<Value, 3> slots_;
    unsigned writing_ = 0;
    std::atomic<unsigned> between_ = 1;
    unsigned reading_ = 2;
};

}  // namespace aipled
