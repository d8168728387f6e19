<?xml version="1.0" encoding="UTF-8"?>
<catalogue>
  <section name="Apples">
    <plant id="a1" hardy="yes"><name>Early Red</name><price>24.50</price></plant>
    <note>Needs a second tree nearby.</note>
    <plant hardy="no" id="a2"><name>Côte d'Or</name><price>31.00</price></plant>
  </section>
  <section name="Pears">
    <plant id="p1" hardy="yes"><name>Long &amp; Green</name><price>19.90</price></plant>
  </section>
</catalogue>
