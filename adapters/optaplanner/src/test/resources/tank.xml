<?xml version="1.0" encoding="UTF-8"?>
<solver xmlns="https://www.optaplanner.org/xsd/solver">
  <environmentMode>FULL_ASSERT</environmentMode>
  <solutionClass>dev.chorda.optaplanner.Tank</solutionClass>
  <entityClass>dev.chorda.optaplanner.Tank$Shape</entityClass>
  <scoreDirectorFactory>
    <easyScoreCalculatorClass>dev.chorda.optaplanner.Tank$Calculator</easyScoreCalculatorClass>
  </scoreDirectorFactory>
  <customPhase>
    <customPhaseCommandClass>dev.chorda.optaplanner.ContinuousPhase</customPhaseCommandClass>
    <customProperties>
      <property name="method" value="fd-sqp"/>
      <property name="constraintsClass" value="dev.chorda.optaplanner.Tank$Limits"/>
      <property name="maxEvaluations" value="500"/>
      <property name="millisecondsLimit" value="60000"/>
    </customProperties>
  </customPhase>
</solver>
