#include "engine/group.hpp"

#include <gtest/gtest.h>

#include <thread>

namespace {

thread_local bool is_test_thread = false;
std::atomic<unsigned> allocations_elsewhere = 0;

}  // namespace

void* operator new(std::size_t size) {
    allocations_elsewhere += is_test_thread ? 0 : 1;
    if (void* memory = std::malloc(size)) {
        return memory;
    }
    throw std::bad_alloc();
}

void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
    allocations_elsewhere += is_test_thread ? 0 : 1;
    return std::malloc(size);
}

void operator delete(void* memory) noexcept {
    std::free(memory);
}

void operator delete(void* memory, std::size_t /*size*/) noexcept {
    std::free(memory);
}

namespace aipled {
namespace {

using namespace std::chrono_literals;

template <typename Condition>
bool eventually(Condition condition) {
    const Nanos deadline = real_clock().now() + 30s;
    while (!condition()) {
        if (real_clock().now() > deadline) {
            return false;
        }
        std::this_thread::sleep_for(200us);
    }
    return true;
}

GroupPlan plan_of(const std::string& keys) {
    return plan_groups(parse_config("[display.d]\n" + keys, "test.toml").displays).at(0);
}

struct GroupTest : testing::Test {
    GroupTest() { is_test_thread = true; }

    Engine engine{.simulate = true, .notify = [] {}};
};

TEST_F(GroupTest, TheCountOfAllocationsSeesAnotherThreads) {
    allocations_elsewhere = 0;
    std::vector<int> grown;
    std::thread([&] { grown.resize(1); }).join();
    EXPECT_EQ(allocations_elsewhere, 1U);
}

TEST_F(GroupTest, TheRealtimeThreadAllocatesNothingWhileFramesStream) {
    for (const char* keys : {
             "chip='aip1616'\nclk=1\ndin=2\nstb=3",
             "chip='aip1651'\nclk=1\ndio=2",
             "chip='aip1652'\ndevice='/dev/x'",
             "chip='aip1652'\nsda=1",
             "chip='aip1632c'\nwr=1\ndata=2\ncs=3\nrd=4",
             "chip='aip33092'\nscl=1\nsda=2\nread-back=true",
             "chip='aip33092'\nport='spidev'\ndevice='/dev/spidev0.0'",
         }) {
        allocations_elsewhere = 0;
        Group group(engine, plan_of(keys));
        group.open();
        for (std::uint8_t frame = 1; frame <= 15; ++frame) {
            group.channel(0).scenes.post({frame, {Image{frame}}, frame / 5U * 30});
            group.wake();
            ASSERT_TRUE(eventually([&] { return group.channel(0).reports.take().tried == frame; }));
        }
        EXPECT_EQ(allocations_elsewhere, 0U) << keys;
    }
}

TEST_F(GroupTest, AFailedPortClosesTheGroupAndItOpensAgainWithItsScene) {
    Group group(engine, plan_of("chip='aip1616'\nclk=1\ndin=2\nstb=3"));
    sim::Board& board = group.simulated_chip(0, 0).board;
    group.channel(0).scenes.post({1, {Image{7}}, 100});
    board.inject(0, sim::Fault::crash, 20);
    group.open();
    ASSERT_TRUE(eventually([&] {
        group.close_if_ended();
        return !group.is_open();
    }));
    EXPECT_NE(group.problem().find("stopped working"), std::string::npos);
    EXPECT_EQ(group.channel(0).reports.take().sent, 0U);

    group.open();
    ASSERT_TRUE(eventually([&] { return group.channel(0).reports.take().sent == 1; }));
    EXPECT_EQ(board.view(0).image, (Image{7}));
}

TEST(Mailbox, AReaderSeesWholeValuesThatOnlyGetNewer) {
    using Value = std::array<unsigned, 16>;
    constexpr unsigned last = 100'000;
    Mailbox<Value> mailbox;
    const std::jthread writer([&] {
        for (unsigned number = 1; number <= last; ++number) {
            Value value;
            value.fill(number);
            mailbox.post(value);
        }
    });
    for (unsigned seen = 0; seen < last; std::this_thread::yield()) {
        const Value& value = mailbox.take();
        ASSERT_GE(value.front(), seen);
        ASSERT_EQ(value.front(), value.back());
        seen = value.front();
    }
}

TEST(Ring, KeepsTheOrderAndRefusesWhenFull) {
    Ring<int, 2> ring;
    for (int round = 0; round < 3; ++round) {
        EXPECT_TRUE(ring.push(1) && ring.push(2));
        EXPECT_FALSE(ring.push(3));
        EXPECT_EQ(ring.pop(), 1);
        EXPECT_EQ(ring.pop(), 2);
        EXPECT_EQ(ring.pop(), std::nullopt);
    }
}

}  // namespace
}  // namespace aipled
