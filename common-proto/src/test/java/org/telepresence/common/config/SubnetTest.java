package org.telepresence.common.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SubnetTest {
  @ParameterizedTest
  @CsvSource({
    "10.0.0.5, 10.0.0.5, true",
    "10.0.0.5, 10.0.0.4, false",
    "10.1.0.0/15, 10.0.255.255, true",
    "10.1.0.0/16, 10.0.255.255, false",
    "0.0.0.0/0, ::1, false",
    "0.0.0.0/0, localhost, false",
    "2001:db8::/32, 2001:db8:ffff::1, true"
  })
  void itHoldsTheAddressesWithItsPrefix(String subnet, String address, boolean inside) {
    assertThat(Subnet.TYPE.parser().apply(subnet).contains(address)).isEqualTo(inside);
  }

  @ParameterizedTest
  @ValueSource(strings = {"proxy.example.org", "10.0.0", "10.0.0.256", "10.0.0.0/33", "1::2::3"})
  void onlyLiteralsAreTaken(String text) {
    assertThatIllegalArgumentException().isThrownBy(() -> Subnet.TYPE.parser().apply(text));
  }
}
