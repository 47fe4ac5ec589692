<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
 "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<node>
  <!-- The keys of an AiP1651, on its display's object. -->
  <interface name="io.aipled1.Keypad">
    <!-- The key that is down: 1 to 7 for KS1 to KS7, or 0. With scan-keys = false in the config it
         fails with io.aipled1.Error.InvalidArgument. -->
    <method name="GetPressed">
      <arg name="key" type="u" direction="out"/>
    </method>

    <!-- The event is "press", "release", "repeat", "long" or "double"; the time is CLOCK_MONOTONIC.
         -->
    <signal name="Key">
      <arg name="key" type="u"/>
      <arg name="name" type="s"/>
      <arg name="event" type="s"/>
      <arg name="monotonic_usec" type="t"/>
    </signal>
  </interface>
</node>
