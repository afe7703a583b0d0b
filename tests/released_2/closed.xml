<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model name="SIRS in a closed population">
    <annotation>
      <extras xmlns="urn:hepnb:model">{&quot;values&quot;: {&quot;beta&quot;: 0.5, &quot;share&quot;: &quot;0.80&quot;, &quot;gamma&quot;: 0.1, &quot;omega&quot;: &quot;1/50&quot;, &quot;first&quot;: 10}, &quot;t_end&quot;: 60.0, &quot;infected&quot;: [&quot;I&quot;], &quot;symbols&quot;: {&quot;S&quot;: {&quot;meaning&quot;: &quot;susceptible&quot;, &quot;position&quot;: [&quot;0&quot;, &quot;0&quot;]}, &quot;I&quot;: {&quot;meaning&quot;: &quot;infectious&quot;, &quot;position&quot;: [&quot;1&quot;, &quot;0&quot;]}, &quot;R&quot;: {&quot;meaning&quot;: &quot;recovered&quot;, &quot;position&quot;: [&quot;2&quot;, &quot;0&quot;]}, &quot;\u03b2&quot;: {&quot;meaning&quot;: &quot;contact rate&quot;, &quot;unit&quot;: &quot;1/day&quot;, &quot;range&quot;: [&quot;0.01&quot;, &quot;2&quot;]}}, &quot;printed&quot;: {&quot;r0&quot;: &quot;4.00&quot;, &quot;endemic&quot;: [&quot;250&quot;, &quot;125&quot;, &quot;625&quot;], &quot;stable&quot;: {&quot;disease_free&quot;: &quot;tidak&quot;, &quot;endemic&quot;: &quot;stabil asimtotik&quot;}}, &quot;initial&quot;: {&quot;endemic&quot;: {&quot;S&quot;: &quot;1000 - I&quot;, &quot;I&quot;: &quot;first&quot;, &quot;R&quot;: 0}}, &quot;endemic_point&quot;: {&quot;S&quot;: 250.0, &quot;I&quot;: 125.0, &quot;R&quot;: 625.0}}</extras>
    </annotation>
    <listOfCompartments>
      <compartment id="population" spatialDimensions="3" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="S" name="susceptible" compartment="population" initialAmount="250" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="I" name="infectious" compartment="population" initialAmount="125" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R" name="recovered" compartment="population" initialAmount="625" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="beta" name="contact rate" value="0.5" constant="false"/>
      <parameter id="share" value="0.8" constant="true"/>
      <parameter id="gamma" value="0.1" constant="false"/>
      <parameter id="omega" value="0.02" constant="true"/>
      <parameter id="first" value="10" constant="true"/>
      <parameter id="N" constant="false"/>
      <parameter id="b" constant="false"/>
      <parameter id="repeats_2" value="0" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <assignmentRule variable="N">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> I </ci>
            <ci> R </ci>
            <ci> S </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="b">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times/>
            <ci> beta </ci>
            <ci> share </ci>
          </apply>
        </math>
      </assignmentRule>
      <rateRule variable="S">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <apply>
              <times/>
              <ci> R </ci>
              <ci> omega </ci>
            </apply>
            <apply>
              <times/>
              <cn> -1 </cn>
              <ci> I </ci>
              <ci> S </ci>
              <ci> b </ci>
              <apply>
                <power/>
                <ci> N </ci>
                <cn> -1 </cn>
              </apply>
            </apply>
          </apply>
        </math>
      </rateRule>
      <rateRule variable="I">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <apply>
              <times/>
              <cn> -1 </cn>
              <ci> I </ci>
              <ci> gamma </ci>
            </apply>
            <apply>
              <times/>
              <ci> I </ci>
              <ci> S </ci>
              <ci> b </ci>
              <apply>
                <power/>
                <ci> N </ci>
                <cn> -1 </cn>
              </apply>
            </apply>
          </apply>
        </math>
      </rateRule>
      <rateRule variable="R">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <apply>
              <times/>
              <ci> I </ci>
              <ci> gamma </ci>
            </apply>
            <apply>
              <times/>
              <cn> -1 </cn>
              <ci> R </ci>
              <ci> omega </ci>
            </apply>
          </apply>
        </math>
      </rateRule>
    </listOfRules>
    <listOfEvents>
      <event useValuesFromTriggerTime="false">
        <trigger initialValue="false" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <geq/>
              <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> t </csymbol>
              <cn> 10 </cn>
            </apply>
          </math>
        </trigger>
        <priority>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <cn> 0 </cn>
          </math>
        </priority>
        <listOfEventAssignments>
          <eventAssignment variable="beta">
            <math xmlns="http://www.w3.org/1998/Math/MathML">
              <apply>
                <times/>
                <cn> 0.7 </cn>
                <ci> beta </ci>
              </apply>
            </math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
      <event useValuesFromTriggerTime="false">
        <trigger initialValue="false" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <geq/>
              <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> t </csymbol>
              <apply>
                <plus/>
                <cn> 20 </cn>
                <apply>
                  <times/>
                  <cn> 15 </cn>
                  <ci> repeats_2 </ci>
                </apply>
              </apply>
            </apply>
          </math>
        </trigger>
        <priority>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <cn> -1 </cn>
          </math>
        </priority>
        <listOfEventAssignments>
          <eventAssignment variable="S">
            <math xmlns="http://www.w3.org/1998/Math/MathML">
              <apply>
                <times/>
                <cn> 0.9 </cn>
                <ci> S </ci>
              </apply>
            </math>
          </eventAssignment>
          <eventAssignment variable="R">
            <math xmlns="http://www.w3.org/1998/Math/MathML">
              <apply>
                <plus/>
                <ci> R </ci>
                <apply>
                  <times/>
                  <cn> 0.1 </cn>
                  <ci> S </ci>
                </apply>
              </apply>
            </math>
          </eventAssignment>
          <eventAssignment variable="repeats_2">
            <math xmlns="http://www.w3.org/1998/Math/MathML">
              <apply>
                <plus/>
                <cn> 1 </cn>
                <ci> repeats_2 </ci>
              </apply>
            </math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
      <event useValuesFromTriggerTime="false">
        <trigger initialValue="false" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <geq/>
              <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> t </csymbol>
              <cn> 45 </cn>
            </apply>
          </math>
        </trigger>
        <priority>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <cn> -2 </cn>
          </math>
        </priority>
        <listOfEventAssignments>
          <eventAssignment variable="gamma">
            <math xmlns="http://www.w3.org/1998/Math/MathML">
              <cn> 0.2 </cn>
            </math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
    </listOfEvents>
  </model>
</sbml>
