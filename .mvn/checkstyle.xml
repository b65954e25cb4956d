<?xml version="1.0"?>
<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN"
    "https://checkstyle.org/dtds/configuration_1_3.dtd">
<!-- Spotless owns the layout. These rules cover what a formatter cannot see. -->
<module name="Checker">
  <module name="BeforeExecutionExclusionFileFilter">
    <property name="fileNamePattern" value="module-info\.java$"/>
  </module>
  <module name="TreeWalker">
    <module name="AvoidStarImport"/>
    <module name="RedundantImport"/>
    <module name="NeedBraces"/>
    <module name="EmptyCatchBlock"/>
    <module name="EmptyStatement"/>
    <module name="EqualsHashCode"/>
    <module name="FallThrough"/>
    <module name="ModifierOrder"/>
    <module name="MultipleVariableDeclarations"/>
    <module name="OneTopLevelClass"/>
    <module name="SimplifyBooleanExpression"/>
    <module name="StringLiteralEquality"/>
    <module name="UnusedLocalVariable"/>
    <module name="ConstantName"/>
    <module name="PackageName"/>
    <module name="TypeName"/>
    <module name="TodoComment">
      <property name="format" value="(TO[D]O|FIX[M]E|X[X]X)"/>
    </module>
    <module name="RegexpSinglelineJava">
      <property name="id" value="sameBits"/>
      <property name="format"
                value="(?&lt;!\w)Math\.(exp|expm1|log|log10|log1p|pow|cbrt|hypot|a?sinh?|a?cosh?|a?tanh?|atan2|random)\("/>
      <property name="ignoreComments" value="true"/>
      <property name="message" value="Use StrictMath: this function's bits differ between JVMs."/>
    </module>
  </module>
</module>
