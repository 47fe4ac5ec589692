#include "rig.hpp"

#include "chips/list.hpp"

namespace aipled::sim {
namespace {

struct Aip1651Model : ModelTest {
    Aip1651Model() : ModelTest(Chip::aip1651) {}

    void start() { set(data_pin, false, 500ns); }

    void stop() {
        bit(false);
        set(data_pin, true, 500ns);
    }

    bool ack(Nanos high = 500ns) {
        set(clock_pin, false);
        set(data_pin, true, 250ns);
        const bool acked = !pins->read(data_pin);
        set(data_pin, false, 250ns);
        set(clock_pin, true, high);
        return acked;
    }

    bool send(const Bytes& bytes) {
        bool acked = true;
        start();
        for (const std::uint8_t byte : bytes) {
            lsb_first(byte);
            acked = ack() && acked;
        }
        stop();
        return acked;
    }

    std::string listen_to_byte(Nanos low = 500ns) {
        std::string heard;
        while (heard.size() < 8) {
            bit(true, low);
            heard += pins->read(data_pin) ? '1' : '0';
        }
        return heard;
    }

    /// In wire order.
    std::string read_keys(Nanos t_wait = 1us, Nanos low = 500ns) {
        start();
        lsb_first(0x42);
        ack(t_wait);
        std::string heard = listen_to_byte(low);
        EXPECT_TRUE(ack());
        stop();
        return heard;
    }

    void show_1234() {
        EXPECT_TRUE(send({0x40}));
        EXPECT_TRUE(send({0xC0, 0x06, 0x5B, 0x4F, 0xE6}));
        EXPECT_TRUE(send({0x8B}));
    }

    const Bytes digits{0x06, 0x5B, 0x4F, 0x66};
};

TEST_F(Aip1651Model, FollowsTheDatasheetsAutoIncrementSequence) {
    show_1234();
    EXPECT_EQ(image(4), digits);
    EXPECT_TRUE(view().lit);
    EXPECT_EQ(view().intensity, 10U);
    send({0x80});
    EXPECT_FALSE(view().lit);
}

TEST_F(Aip1651Model, FollowsTheDatasheetsFixedAddressSequence) {
    show_1234();
    send({0x40});
    send({0x44});
    send({0xC3, 0x01});
    send({0xC1, 0x02, 0x03});
    EXPECT_EQ(image(4), (Bytes{0x06, 0x03, 0x4F, 0x01}));
}

TEST_F(Aip1651Model, GivesTheDatasheetsKeyCodes) {
    EXPECT_EQ(read_keys(), "11111111");
    unsigned key = 1;
    for (const char* code :
         {"11101111", "01101111", "10101111", "00101111", "11001111", "01001111", "10001111"}) {
        const Nanos end = board.press(0, key++, 10ms).value_or(0ns);
        EXPECT_EQ(read_keys(), code);
        clock.wait_until(end);
    }
    EXPECT_EQ(read_keys(), "11111111");
}

TEST_F(Aip1651Model, PullsDioLowFromTheEighthFallToTheNinth) {
    start();
    lsb_first(0x80);
    EXPECT_TRUE(pins->read(data_pin));
    bit(true);
    EXPECT_FALSE(pins->read(data_pin));
    set(clock_pin, false);
    EXPECT_TRUE(pins->read(data_pin));
}

TEST_F(Aip1651Model, IgnoresClocksOutsideATransaction) {
    show_1234();
    bits("1111111111");
    EXPECT_TRUE(pins->read(data_pin));
    EXPECT_EQ(read_keys(), "11111111");
    EXPECT_EQ(image(4), digits);
}

TEST_F(Aip1651Model, ChecksTheWaitBeforeTheKeys) {
    read_keys(999ns);
    EXPECT_EQ(breach(), "key read too soon (t_WAIT)");
}

TEST_F(Aip1651Model, WantsADataCommandBeforeAWrite) {
    send({0xC0, 0x01});
    EXPECT_EQ(breach(), "write without its data command");
    show_1234();
    send({0xC0, 0x06});
    EXPECT_EQ(breach(), "write without its data command");
    send({0x44});
    read_keys();
    send({0xC0, 0x01});
    EXPECT_EQ(breach(), "write without its data command");
    EXPECT_EQ(image(4), digits);
}

TEST_F(Aip1651Model, WantsADataCommandBeforeEachRead) {
    board.press(0, 1, 1s);
    read_keys();
    start();
    EXPECT_EQ(listen_to_byte(), "11111111");
    ack();
    stop();
    EXPECT_EQ(breach(), "key read without its data command");
}

TEST_F(Aip1651Model, CountsBadCommands) {
    send({0x8F});
    EXPECT_EQ(breach(), "display on while RAM holds power-up junk");
    send({0x00});
    EXPECT_EQ(breach(), "undefined command");
    send({0x48});
    EXPECT_EQ(breach(), "test mode");
    send({0x40});
    send({0xC4, 0x01});
    EXPECT_EQ(breach(), "address past the end of RAM");
}

TEST_F(Aip1651Model, GivesNoAckWhileUnpluggedAndComesBackDark) {
    show_1234();
    board.inject(0, Fault::unplug);
    board.inject(0, Fault::power_cycle);
    EXPECT_FALSE(send({0x40}));
    EXPECT_FALSE(view().lit);
    board.inject(0, Fault::plug);
    EXPECT_TRUE(send({0x40}));
    EXPECT_FALSE(view().lit);
    EXPECT_NE(image(4), digits);
}

TEST_F(Aip1651Model, AcksLateAfterALostClock) {
    board.inject(0, Fault::lost_clock, 7);
    start();
    lsb_first(0x40);
    EXPECT_FALSE(ack());
    bit(true);
    EXPECT_FALSE(pins->read(data_pin));
}

TEST_F(Aip1651Model, ReadsLowWhileItsLineIsShorted) {
    show_1234();
    board.inject(0, Fault::stuck_low);
    EXPECT_FALSE(pins->read(data_pin));
    board.inject(0, Fault::plug);
    EXPECT_TRUE(pins->read(data_pin));
    EXPECT_TRUE(view().lit);
}

TEST_F(Aip1651Model, LetsTheHostSeeASlowLineRiseLateAndTheChipLaterStill) {
    board.inject(0, Fault::slow_line, 20);
    start();
    const Nanos released = pins->set(data_pin, true);
    wait(8300ns);
    EXPECT_FALSE(pins->read(data_pin));
    wait(100ns);
    EXPECT_TRUE(pins->read(data_pin));
    EXPECT_FALSE(trace.edges.back().level);
    wait(15us);
    EXPECT_TRUE(pins->read(data_pin));
    EXPECT_EQ(trace.edges.back(), (Edge{data_pin, true, released + 20us}));

    start();
    set(data_pin, true);
    board.inject(0, Fault::slow_line, 0);
    EXPECT_TRUE(pins->read(data_pin));
}

TEST_F(Aip1651Model, MisreadsOnesOnASlowLine) {
    show_1234();
    send({0x40});
    start();
    lsb_first(0xC0);
    ack();
    board.inject(0, Fault::slow_line, 2);
    lsb_first(0x15);
    ack();
    EXPECT_EQ(image(1), Bytes{0x00});
}

TEST_F(Aip1651Model, CountsAHostThatDrivesHighAgainstTheAck) {
    // The AiP1616's lines are all push-pull.
    Rig rig(Chip::aip1616);
    const std::size_t chip = rig.board.fit(Chip::aip1651, {clock_pin, data_pin});
    rig.set(data_pin, false, 1us);
    rig.lsb_first(0x80);
    EXPECT_EQ(rig.view(chip).breaches, 0U);
    rig.bit(true);
    EXPECT_EQ(rig.view(chip).breaches, 1U);
    EXPECT_EQ(rig.view(chip).last_breach, "data line driven against the chip");
}

TEST_F(Aip1651Model, WithItsQuirkAHeldKeyIsReadOnceUntilAnotherCommand) {
    board.set_quirks(0, {.key_reads_once = true});
    board.press(0, 1, 1s);
    EXPECT_EQ(read_keys(), "11101111");
    EXPECT_EQ(read_keys(), "11111111");
    send({0x40});
    EXPECT_EQ(read_keys(), "11101111");
}

}  // namespace
}  // namespace aipled::sim
