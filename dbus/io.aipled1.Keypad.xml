<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
 "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<node>
  <!-- On the object of a display that has keys. They count from 1, through all its tiles. -->
  <interface name="io.aipled1.Keypad">
    <!-- The name of each key, from key 1; empty with scan-keys = false. -->
    <property name="Names" type="as" access="read"/>

    <!-- The lowest key that is down, or 0. With scan-keys = false in the config it fails with
         io.aipled1.Error.InvalidArgument. -->
    <method name="GetPressed">
      <arg name="key" type="u" direction="out"/>
    </method>

    <!-- All keys that are down, from the lowest. It fails as GetPressed does. -->
    <method name="GetAllPressed">
      <arg name="keys" type="au" direction="out"/>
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
