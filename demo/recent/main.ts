import { createApp } from 'vue';
import RecentPlants from './recent-plants.vue';
import styles from './recent.css?inline';

document.head.append(Object.assign(document.createElement('style'), { textContent: styles }));
createApp(RecentPlants).mount('#recent');
