<script setup lang="ts">
import { useRecent } from './use-recent.js';

const recent = useRecent();
</script>

<template>
  <ol v-if="recent.plants.length">
    <li v-for="plant in recent.plants" :key="plant.id">
      <img :src="plant.image" alt="" width="200" height="150" />
      {{ plant.name }}
    </li>
  </ol>
  <p v-else>Open a plant for a closer look.</p>
</template>
